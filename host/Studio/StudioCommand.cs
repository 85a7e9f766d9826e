using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using PadRealtime.Chains.Setups;
using PadRealtime.Host.Commands.Running;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Studio.Web;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;
using PadRealtime.IO.Running;

namespace PadRealtime.Host.Studio;

/// <summary><c>pad studio</c>: the engine behind a page in a browser.</summary>
internal sealed class StudioCommand : PadCommand
{
    private readonly Argument<string?> _setup = new("SETUP")
    {
        Description = "A set-up to open.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly ParameterOption _port, _block;
    private readonly Option<string> _folder;
    private readonly Option<bool> _noOpen;

    public StudioCommand()
        : base(
            "studio",
            "Opens a page to build, hear, see and record chains on. Only this computer can reach it.",
            "pad studio",
            "pad studio --port 8440 --no-open --folder takes")
    {
        Add(_setup);
        _port = Declare(new ParameterOption(new("port", "Port", "", 0, 65_535, 0)
        {
            Description = "The port to listen on; 0 takes a free one.",
            IsInteger = true,
        }));
        _noOpen = Declare(new Option<bool>("--no-open") { Description = "Prints the address without opening it." });
        _folder = Declare(new Option<string>("--folder")
        {
            HelpName = "DIR",
            Description = "Where recordings go; it is made if need be. [default: the current folder]",
        });
        _block = Declare(new ParameterOption(
            new("block", "Block", "frames", 16, RunOptions.MaxBlockFrames, RunOptions.DefaultBlockFrames)
            {
                Description = "How much is processed at a time. Larger is safer, and answers later.",
                IsInteger = true,
            }));
    }

    protected override void Run(ParseResult line, Screen screen)
    {
        // This also keeps the web server out of the native build, which the launcher never picks for the studio.
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new PadException("the studio is not in this native build; start it with the installed `pad`");
        }

        Setup? setup = line.GetValue(_setup) is { } path ? SetupOption.Load(path, screen) : null;
        using var interruption = new Interruption();
        Folder folder = line.GetValue(_folder) is { } named ? Folder.Create(named) : Folder.Usual();
        using var studio = new StudioSession(folder, (int)_block.Parameter.Value, screen);
        if (setup is not null)
        {
            studio.Open(setup);
        }

        using var server = new Server(studio, (int)_port.Parameter.Value);
        Console.WriteLine($"The studio is at {server.Address}");
        screen.Say("Ctrl-C ends it. Closing the page does not stop the sound or the microphone.");
        if (!line.GetValue(_noOpen))
        {
            OpenBrowser(server.Address, screen);
        }

        interruption.Token.WaitHandle.WaitOne();
    }

    private static void OpenBrowser(string address, Screen screen)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            screen.Warn("no browser could be started; open the address yourself");
        }
    }
}
