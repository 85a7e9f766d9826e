using System.CommandLine;
using PadRealtime.Host.Options;
using PadRealtime.Host.Terminal;
using PadRealtime.Plugins;
using PadRealtime.Plugins.Adapter;

namespace PadRealtime.Host.Commands.Plugins;

/// <summary><c>pad plugins install</c>, <c>uninstall</c> and <c>list</c>.</summary>
internal sealed class PluginsCommand : PadCommand
{
    private readonly Option<string> _root;
    private readonly Action<Installation[], Screen> _act;

    private PluginsCommand(string name, string description, Action<Installation[], Screen> act)
        : base(name, description, $"pad plugins {name}", $"pad plugins {name} --to plugins")
    {
        _act = act;
        _root = Declare(new Option<string>("--to")
        {
            HelpName = "DIR",
            Description = "Uses DIR/clap, DIR/vst3, DIR/lv2 and DIR/ladspa in place of your own plugin folders.",
        });
    }

    public static Command Group() => new("plugins", "Installs the CLAP, VST3, LV2 and LADSPA plugins.")
    {
        new PluginsCommand(
            "install", "Puts the plugins where hosts look for them, or brings them up to date.", Install),
        new PluginsCommand("uninstall", "Removes the plugins. Your texture models stay.", Uninstall),
        new PluginsCommand("list", "Shows the plugins, where they are installed, and your texture models.", List),
    };

    protected override void Run(ParseResult line, Screen screen) => _act(
        line.GetValue(_root) is var root and not ""
            ? Installation.All(root)
            : throw new UsageException("--to is empty"),
        screen);

    private static void Install(Installation[] installations, Screen screen)
    {
        var folder = new TextureFolder(TextureFolder.UserFolder);
        foreach (Installation installation in installations)
        {
            installation.Install(folder);
            screen.Say($"Installed {installation.Entry}");
        }

        foreach (string name in folder.Names)
        {
            if (folder.Load(name, out string problem) is null)
            {
                screen.Say(problem);
            }
        }

        screen.Say($"Rescan in your host. Texture models in {TextureFolder.UserFolder} appear beside the presets.");
    }

    private static void Uninstall(Installation[] installations, Screen screen)
    {
        Installation[] present = [.. installations.Where(installation => installation.Exists)];
        foreach (Installation installation in present)
        {
            installation.Remove();
            screen.Say($"Removed {installation.Entry}");
        }

        if (present.Length == 0)
        {
            screen.Say("The plugins are not installed there.");
        }
    }

    private static void List(Installation[] installations, Screen screen)
    {
        static void Print(string line) => Console.WriteLine(Wording.Printable(line));
        foreach (Plugin plugin in Suite.Plugins)
        {
            Print($"{plugin.Id,-16} {plugin.Description}");
        }

        Print("");
        foreach (Installation installation in installations)
        {
            string status =
                !installation.Exists ? "not installed" : installation.IsCurrent ? "installed" : "another build";
            Print($"{installation.Format,-7} {status,-14} {installation.Entry}");
        }

        var folder = new TextureFolder(TextureFolder.UserFolder);
        Print("");
        Print($"Texture models in {TextureFolder.UserFolder}: {folder.Names.Count}");
        Control presets = Suite.Plugins.First(plugin => plugin.Category == Category.Generator).Controls(folder)[0];
        foreach (string name in folder.Names)
        {
            Print($"{presets.Parse(name),4}  {(folder.Load(name, out string problem) is null ? problem : name)}");
        }
    }
}
