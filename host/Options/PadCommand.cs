using System.CommandLine;
using PadRealtime.Engine;
using PadRealtime.Host.Terminal;

namespace PadRealtime.Host.Options;

/// <summary>
/// A command of <c>pad</c>. It declares its options in its constructor and fails by throwing
/// <see cref="UsageException"/> or <see cref="IO.PadException"/>.
/// </summary>
internal abstract class PadCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Whether it reads even a file in real time, whatever the options.</summary>
    public virtual bool IsAlwaysPaced => false;

    /// <summary>Sets the parameters from their options, refuses outputs that would do harm, and runs.</summary>
    public void Execute(ParseResult line, Screen screen)
    {
        foreach (Option option in Options)
        {
            (option as ParameterOption)?.Apply(line);
            (option as SwitchOption)?.Apply(line);
        }

        OutputRules.Enforce(line);
        Run(line, screen);
    }

    /// <summary>Adds an option and returns it.</summary>
    public T Declare<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }

    /// <summary>Adds an option for each of the processor's parameters, which are set by the time of the run.</summary>
    protected void DeclareParameters(Processor processor, params Parameter[] except)
    {
        foreach (Parameter parameter in processor.Parameters.Except(except))
        {
            Add(parameter.IsSwitch ? new SwitchOption(parameter) : new ParameterOption(parameter));
        }
    }

    protected abstract void Run(ParseResult line, Screen screen);
}
