using System.Globalization;
using Spectre.Console;

namespace PadRealtime.Host.Terminal;

/// <summary>
/// Turns each frame of a view into the text that draws it over the last. Every frame leaves the cursor visible and the
/// terminal's modes as they were, so nothing needs restoring however the process ends.
/// </summary>
internal sealed class Painter
{
    private const int WidestView = 100;

    // A line that wrapped, such as a name in wide characters, would spoil the count of lines to move up by.
    private const string WrapOff = "\e[?7l", WrapOn = "\e[?7h";

    private readonly AnsiCapabilities _capabilities = AnsiCapabilities.Create(Console.Error, new AnsiWriterSettings
    {
        // On Windows, detection is what switches escape sequences on. Elsewhere it would look at standard output.
        Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
        ColorSystem = Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            ? ColorSystemSupport.NoColors
            : ColorSystemSupport.Standard,
    });

    private int _linesShown;

    public string Repaint(string messages, IView? view)
    {
        if (!_capabilities.Ansi || (view is null && _linesShown == 0))
        {
            return messages;
        }

        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var ansi = new AnsiWriter(text, _capabilities);
        ansi.HideCursor().Write("\r");
        if (_linesShown > 0)
        {
            ansi.CursorUp(_linesShown);
        }

        if (messages.Length > 0)
        {
            ansi.EraseInDisplay(0).Write(messages);
        }

        (int width, int height) = WindowSize();
        Line[] lines = view is null ? [] : [.. view.Draw(width).Take(height)];
        ansi.Write(WrapOff);
        Array.ForEach(lines, line => Paint(line, width, ansi));
        ansi.Write(WrapOn).EraseInDisplay(0).ShowCursor();
        _linesShown = lines.Length;
        return text.ToString();
    }

    /// <summary>The room for a view, which leaves the last column and a row for the cursor free.</summary>
    private static (int Width, int Height) WindowSize()
    {
        try
        {
            if ((Console.WindowWidth, Console.WindowHeight) is ( > 1 and int columns, > 1 and int rows))
            {
                return (Math.Min(columns - 1, WidestView), rows - 1);
            }
        }
        catch (IOException)
        {
            // Windows cannot tell when standard output is redirected.
        }

        return (79, 23);
    }

    private static void Paint(Line line, int width, AnsiWriter ansi)
    {
        foreach ((string text, TextStyle ink) in line.Pieces)
        {
            string fitting = text[..Math.Min(text.Length, width)];
            ansi.Write(fitting, StyleOf(ink));
            width -= fitting.Length;
        }

        ansi.EraseInLine(0).WriteLine();
    }

    private static Style StyleOf(TextStyle ink) => ink switch
    {
        TextStyle.Strong => new Style(decoration: Decoration.Bold),
        TextStyle.Faint => new Style(decoration: Decoration.Dim),
        TextStyle.Signal => new Style(Color.Teal),
        TextStyle.Interval => new Style(Color.Olive),
        TextStyle.Alarm => new Style(Color.Red),
        _ => Style.Plain,
    };
}
