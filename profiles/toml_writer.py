"""A protocol, profile or plan as the TOML that a person would write."""

from typing import Any

import tomli_w

from profiles.settings import SettingsFile

_INLINE = ("bands",)
"""Tables whose entries take one line each, even those that are tables themselves."""


def to_toml(settings: SettingsFile) -> str:
    """Write every setting that differs from its default."""
    content = settings.model_dump(mode="json", exclude={"name"}, exclude_defaults=True)
    return "\n\n".join(_blocks(content, "", "")) + "\n"


def _blocks(table: dict[str, Any], path: str, header: str) -> list[str]:
    """A table's own lines as one block, and then a block for each table within it."""
    lines, within = [], []
    for key, value in table.items():
        below = f"{path}.{key}".lstrip(".")
        if isinstance(value, dict) and path not in _INLINE:
            within += _blocks(value, below, f"[{below}]")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            within += [block for one in value for block in _blocks(one, below, f"[[{below}]]")]
        else:
            lines.append(f"{key} = {_value(value)}")
    return ["\n".join([header, *lines]).lstrip("\n"), *within] if lines else within


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_value(one)}' for key, one in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return tomli_w.dumps({"key": value}).removeprefix("key = ").removesuffix("\n")
