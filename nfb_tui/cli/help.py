"""The layout of `--help`: whole summaries, no Python types, and examples."""

import inspect
from collections.abc import Iterator
from functools import partial
from typing import Any

from typer.core import TyperGroup

from nfb_tui.cli.examples import EXAMPLES

# Commands, parameters and formatters are typed as Any, since their classes are Click's in older
# releases of Typer and private in newer ones.


class PlainHelpGroup(TyperGroup):
    """The root command. It gives itself and every command below it the help of this module."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for path, command in all_commands(self):
            command.collect_usage_pieces = partial(_usage, command)
            command.format_help = partial(_write_help, path, command)


def all_commands(command: Any, path: str = "nfb") -> Iterator[tuple[str, Any]]:
    """Yield a command and all below it, each with the words that call it."""
    yield path, command
    for name, below in _subcommands(command).items():
        yield from all_commands(below, f"{path} {name}")


def _subcommands(command: Any) -> dict[str, Any]:
    return getattr(command, "commands", {})


def _write_help(path: str, command: Any, context: Any, formatter: Any) -> None:
    command.format_usage(context, formatter)
    command.format_help_text(context, formatter)
    shown = [one for one in command.get_params(context) if not one.hidden]
    sections = {
        "Arguments": [(_placeholder(one), _describe(one)) for one in shown if _is_argument(one)],
        "Options": [(_flag(one), _describe(one)) for one in shown if not _is_argument(one)],
        "Commands": [
            (name, _summary(one)) for name, one in _subcommands(command).items() if not one.hidden
        ],
    }
    for title, rows in sections.items():
        if rows:
            with formatter.section(title):
                formatter.write_dl(rows)
    if examples := EXAMPLES.get(path):
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            for example in examples:
                # An example is never wrapped, so that it can be copied.
                formatter.write(f"  {example}\n")


def _usage(command: Any, context: Any) -> list[str]:
    pieces = ["[OPTIONS]"]
    for argument in filter(_is_argument, command.params):
        name = _placeholder(argument) + ("" if argument.nargs == 1 else "...")
        pieces.append(name if argument.required else f"[{name}]")
    if _subcommands(command):
        pieces.append("[COMMAND]" if command.invoke_without_command else "COMMAND")
    return pieces


def _summary(command: Any) -> str:
    """The first paragraph of a command's help."""
    return " ".join(inspect.cleandoc(command.help or "").split("\n\n")[0].split())


def _is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _placeholder(parameter: Any) -> str:
    return str(parameter.metavar or parameter.name.upper())


def _flag(option: Any) -> str:
    names = ", ".join([*option.opts, *option.secondary_opts])
    return names if option.is_flag else f"{names} {_placeholder(option)}"


def _describe(parameter: Any) -> str:
    """A parameter's help, followed by its range and its default in words."""
    sentences = [parameter.help or ""]
    # Older releases of Typer keep the range on the parameter's type.
    ranged = parameter if hasattr(parameter, "min") else parameter.type
    low, high = getattr(ranged, "min", None), getattr(ranged, "max", None)
    if low is not None:
        sentences.append(f"At least {low}." if high is None else f"From {low} to {high}.")
    elif high is not None:
        sentences.append(f"At most {high}.")
    default = getattr(parameter.default, "value", parameter.default)
    if parameter.required:
        sentences.append("" if _is_argument(parameter) else "Required.")
    elif default not in (None, "") and not getattr(parameter, "is_flag", False):
        sentences.append(f"By default, {f'{default:g}' if type(default) is float else default}.")
    return " ".join(filter(None, sentences))
