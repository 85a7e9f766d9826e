using PadRealtime.IO.Files;

namespace PadRealtime.IO.Tests.Files;

public sealed class OutputFileTests : FileTest
{
    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old")]
    public void OnlyACommitReplacesTheFile(bool commits, string expected)
    {
        string path = Save("old"u8.ToArray(), new string('n', 100));
        using (var output = OutputFile.Create(path))
        {
            using (var writer = new StreamWriter(output.Stream))
            {
                writer.Write("new");
            }

            Assert.Equal("old", File.ReadAllText(path));
            if (commits)
            {
                output.Commit();
            }
        }

        Assert.Equal(expected, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(Folder));
    }

    [Fact]
    public void ACommitAfterAFullDiskKeepsWhatWasWritten()
    {
        string path = PathOf("out.csv");
        using OutputFile output = SmallDisk.Output(path, capacity: 4);

        AssertRefused(path, "the disk is full", () => output.Stream.Write("123456"u8));
        output.Commit();
        Assert.Equal("1234", File.ReadAllText(path));
    }

    [Fact]
    public void WhatCannotBeWrittenIsRefusedByNameAndCause()
    {
        string orphan = PathOf("absent/out.csv");
        var locked = new FileInfo(Save([1])) { IsReadOnly = true };

        AssertRefused(orphan, "no such folder", () => OutputFile.Create(orphan));
        AssertRefused(Folder, "it is a folder", () => OutputFile.Create(Folder));
        AssertRefused(locked.FullName, "read-only", () => OutputFile.Create(locked.FullName));
        AssertRefused("\"\"", "not a valid file name", () => OutputFile.Create(""));
        locked.IsReadOnly = false;
    }

    [Fact]
    public void PathsAreComparedByWhereTheyLead()
    {
        Assert.True(OutputFile.IsSameFile(PathOf("a"), PathOf("./a")));
        Assert.True(OutputFile.IsSameFile(Save([1], "b"), Path.GetRelativePath(".", PathOf("b"))));
        Assert.True(OutputFile.IsSameFile("-", "/dev/stdout"));
        Assert.False(OutputFile.IsSameFile(Save([1], "c"), PathOf("b")));
        Assert.False(OutputFile.IsSameFile(PathOf("a"), PathOf("d")));
        Assert.False(OutputFile.IsSameFile("-", PathOf("b")));
    }
}
