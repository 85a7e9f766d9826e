using System.Xml.Linq;

namespace PadRealtime.Plugins.Tests;

/// <summary>Debian's Ardour without a window, and a session whose one stereo track plays <see cref="Sound"/>.</summary>
public sealed class Ardour : IDisposable
{
    /// <summary>Ardour's unit of time, in a frame at 48 kHz.</summary>
    private const long Ticks = 282_240_000 / Rate;

    private const string Prelude = """
        function insert(format, uri, name)
          local id = format == "LV2" and uri or name
          local plugin = ARDOUR.LuaAPI.new_plugin(Session, id, ARDOUR.PluginType[format], "")
          assert(not plugin:isnil(), "the scan did not find " .. name)
          Session:route_by_name("take"):add_processor_by_index(plugin, 0, nil, true)
          return plugin
        end
        function place(plugin, label)
          local inner, controls = plugin:to_insert():plugin(0), 0
          for port = 0, inner:parameter_count() - 1 do
            if inner:parameter_label(port) == label then return controls, port end
            controls = controls + (inner:parameter_is_control(port) and 1 or 0)
          end
          error("no control is called " .. label)
        end
        function set(plugin, label, value) ARDOUR.LuaAPI.set_processor_param(plugin, place(plugin, label), value) end
        function automate(plugin, label, points)
          local control, port = place(plugin, label)
          local _, list = ARDOUR.LuaAPI.plugin_automation(plugin, control)
          for _, point in ipairs(points) do list:add(Temporal.timepos_t(point[1]), point[2], false, false) end
          local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, port)
          plugin:to_automatable():automation_control(id, false):set_automation_state(ARDOUR.AutoState.Play)
        end
        """;

    private readonly Sandbox _home = new();

    public Ardour()
    {
        _home.WriteFloats("in.f32", Sound);

        // A scan in the same second as the installation is taken for stale.
        _home.Run($"""
            pad plugins install && sleep 1.1
            LD_LIBRARY_PATH=/usr/lib/ardour7 /usr/lib/ardour7/ardour-vst3-scanner -f "$HOME/.vst3/PadRealtime.vst3"
            ffmpeg -f f32le -ar {Rate} -ac 2 -i in.f32 -c pcm_f32le in.wav
            """);
        Script($"""
            create_session("{_home["empty"]}", "song", {Rate})
            local last = ARDOUR.PresentationInfo.max_order
            Session:new_audio_track(2, 2, nil, 1, "take", last, ARDOUR.TrackMode.Normal, true)
            repeat sleep(0.1) until Session:route_by_name("take"):output():audio(1):connected()
            """);
        _home.Run("""
            cd empty/interchange/*/audiofiles
            for c in 0 1; do ffmpeg -i ~/in.wav -af "pan=mono|c0=c$c" -c pcm_f32le $c.wav; done
            """);
        AddRegion(_home["empty/song.ardour"]);
    }

    internal static float[] Sound { get; } = Voice(4, channels: 2);

    /// <summary>What a command writes for the same sound.</summary>
    internal float[] Command(string arguments, string curves = "")
    {
        File.WriteAllText(_home["curves.csv"], curves);
        _home.Run($"pad {arguments} -o wanted.wav");
        return Read("wanted.wav");
    }

    /// <summary>Edits a copy of the session and saves it. A new process then opens that, and exports it.</summary>
    internal float[] Export(string edit)
    {
        _home.Run("rm -rf edited && cp -r empty edited");
        Script($"load_session(\"{_home["edited"]}\", \"song\")\n{edit}\nsleep(0.7)");

        // On a busy machine, Ardour 7.3 can deadlock with its own disk thread as it starts to export.
        _home.Run($"""
            for try in 1 2 3 4; do
                timeout -s KILL 25 ardour7-export -b float -s {Rate} -o "$HOME/mix.wav" "$HOME/edited" song && exit
            done
            exit 1
            """);
        return Read("mix.wav");
    }

    public void Dispose() => _home.Dispose();

    /// <summary>Lua cannot import a file without the editor's window.</summary>
    private static void AddRegion(string path)
    {
        XElement session = XElement.Load(path);
        long end = Sound.Length / 2 * Ticks;
        session.SetAttributeValue("id-counter", 100_100);
        session.Element("Sources")!.Add(Enumerable.Range(0, 2).Select(side => XElement.Parse(
            $"<Source id='10000{side}' name='{side}.wav' type='audio' channel='0' flags='' origin='' gain='1'/>")));
        session.Descendants("Playlist").First().Add(XElement.Parse($"""
            <Region id='100002' name='take' type='audio' channels='2' start='a0' length='a{end}@a0' opaque='1'
                source-0='100000' source-1='100001' master-source-0='100000' master-source-1='100001'
                fade-in-active='0' fade-out-active='0'/>
            """));
        session.Element("Locations")!.Add(XElement.Parse($"""
            <Location id='100003' name='session' flags='IsSessionRange' start='a0' end='a{end}' locked='0' cue='0'
                timestamp='0'/>
            """));
        session.Save(path);
    }

    private float[] Read(string name)
    {
        _home.Run($"ffmpeg -y -i {name} -f f32le read.f32");
        return _home.ReadFloats("read.f32");
    }

    private void Script(string body)
    {
        File.WriteAllText(_home["edit.lua"], $"""
            {Prelude}
            {body}
            Session:save_state("", false, false, false, false, false)
            close_session()
            print("saved and closed")
            """);
        Assert.Contains("saved and closed", _home.Run("ardour7-lua edit.lua"));
    }
}
