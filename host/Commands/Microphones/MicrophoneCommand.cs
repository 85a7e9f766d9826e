using System.CommandLine;
using PadRealtime.Chains.Setups;
using PadRealtime.Denoising;
using PadRealtime.Host.Commands.Denoising;
using PadRealtime.Host.Options;
using PadRealtime.Host.Streaming;
using PadRealtime.Host.Terminal;
using PadRealtime.IO;

namespace PadRealtime.Host.Commands.Microphones;

/// <summary><c>pad microphone on</c>, <c>off</c> and <c>status</c>.</summary>
internal abstract class MicrophoneCommand(string name, string description, params string[] examples)
    : PadCommand(name, description, examples)
{
    public static Command Group() => new("microphone", "Adds a denoised microphone that any program can use.")
    {
        new On(),
        new Off(),
        new Status(),
        new Serve { Hidden = true },
    };

    /// <summary>What to do where there is no PulseAudio or PipeWire.</summary>
    public static string Instead(string cable) =>
        $"this needs PulseAudio or PipeWire. Here, install a virtual cable such as {cable}, run "
        + "`pad denoise mic -o speaker:CABLE --keep speech` with its name from `pad devices`, "
        + "and choose it in your call";

    protected sealed override void Run(ParseResult line, Screen screen)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new PadException(Instead(OperatingSystem.IsWindows() ? "VB-CABLE" : "BlackHole"));
        }

        foreach (string said in Act(line, screen).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            Console.WriteLine(Wording.Printable(said));
        }
    }

    /// <summary>Returns the lines to print.</summary>
    protected abstract string Act(ParseResult line, Screen screen);

    private static string WithLogin(string state) => state + (Launcher.StartsAtLogin ? "\nstarts at login" : "");

    private sealed class On : MicrophoneCommand
    {
        private readonly Denoiser _denoiser = new() { Keep = { Text = "speech" } };
        private readonly Option<string> _source;
        private readonly Option<bool> _atLogin;
        private readonly ProfileOption _profile;

        public On()
            : base(
                "on",
                $"Adds the input '{VirtualSource.Description}', or changes its settings.",
                "pad microphone on",
                "pad microphone on --source headset --gate --at-login")
        {
            _source = Declare(new Option<string>("--source")
            {
                HelpName = "NAME",
                Description = "The real microphone, by any part of its name. [default: the default input]",
            });
            _atLogin = Declare(new Option<bool>("--at-login")
            {
                Description = "Turns it on at every login too, until `pad microphone off`.",
                Arity = ArgumentArity.Zero,
            });
            _profile = Declare(new ProfileOption());
            Add(new ParameterOption(_denoiser.Keep, whenAbsent: "speech"));
            DeclareParameters(_denoiser, except: [_denoiser.Keep, _denoiser.Learn, _denoiser.Unlinked]);
        }

        protected override string Act(ParseResult line, Screen screen)
        {
            var stage = StageSetup.Of(_denoiser);
            if (_profile.Read(line, screen, isUnlinked: false)(null) is { } profile)
            {
                string name = Path.GetFileName(line.GetValue(_profile)!);
                stage = stage.With("profile", name, profile.ToJson());
            }

            using var server = new PulseServer();
            string source = line.GetValue(_source) is { } words ? SourceChoice.Find(words, server.Sources()) : "";
            string setup = SetupJson.Write(new Setup(new InputChoice(InputKind.Microphone, source), [stage]));
            string state = Launcher.Send(setup);
            if (line.GetValue(_atLogin) || Launcher.StartsAtLogin)
            {
                Launcher.AddToLogin(setup);
            }

            return WithLogin(state);
        }
    }

    private sealed class Off() : MicrophoneCommand("off", "Removes it, also from later logins.", "pad microphone off")
    {
        protected override string Act(ParseResult line, Screen screen)
        {
            bool wasOn = Launcher.RemoveFromLogin() | ControlSocket.Ask(MicrophoneService.Off) is not null;

            // A service that was killed leaves its source behind.
            return VirtualSource.RemoveIfServed() || wasOn ? "off" : "off already";
        }
    }

    private sealed class Status()
        : MicrophoneCommand("status", "Says whether it is on, what it listens to, and how.", "pad microphone status")
    {
        protected override string Act(ParseResult line, Screen screen) =>
            WithLogin(ControlSocket.Ask(MicrophoneService.Status) ?? "off");
    }

    /// <summary>The background process.</summary>
    private sealed class Serve : MicrophoneCommand
    {
        private readonly Option<bool> _stored;

        public Serve()
            : base("serve", "Runs the microphone's background process.") =>
            _stored = Declare(new Option<bool>("--stored") { Description = "Starts with the settings for login." });

        protected override string Act(ParseResult line, Screen screen)
        {
            Setup? setup = line.GetValue(_stored) ? ModelFile.Load(Launcher.SetupPath, "set-up", SetupJson.Read) : null;
            Launcher.LeaveTerminal();
            using var interruption = new Interruption();
            using ControlSocket? control = ControlSocket.Listen();
            if (control is not null)
            {
                using var service = new MicrophoneService(control, setup);
                service.Run(interruption.Token);
            }

            return "";
        }
    }
}
