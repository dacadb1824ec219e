"""The cause of a mistake that a word processor, a web page or a locale put into a TOML file."""

import re
import unicodedata

_CURLY_QUOTES = "“”„‟‘’‚‛«»″′"  # noqa: RUF001
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")


def syntax_cause(text: str, parser_message: str) -> str | None:
    """Explain a syntax error and its fix, or return None if it is of no known kind."""
    lines = text.split("\n")
    place = re.search(r"at line (\d+), column (\d+)", parser_message)
    line = lines[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    rest = line[int(place[2]) - 1 :] if place else ""
    if line.lstrip().startswith("```"):
        return "``` is a web page's mark for code, and no part of the file. Remove such lines."
    # Strings and comments may hold any character, so they are not searched.
    bare = _QUOTED.sub('""', line).partition("#")[0]
    for character in bare:
        if character in _CURLY_QUOTES:
            return f'{character} is a curly quote. Type straight quotes (") in a plain text editor.'
        if not character.isascii() and unicodedata.category(character)[0] in "ZC":
            name = unicodedata.name(character, "invisible character").lower()
            return f"It holds a {name} (U+{ord(character):04X}). Type ordinary spaces instead."
        if character in "−–—":
            return f"{character} is a typographic dash. Type a hyphen (-) instead."
    if rest.startswith(",") and (comma := _DECIMAL_COMMA.search(bare)):
        return _comma_advice(comma[0])
    if "\\" in line and re.search("escape|hex value", parser_message, re.IGNORECASE):
        return "A backslash starts an escape. Write a path with / or in 'single quotes'."
    if re.match(r"(true|false|yes|no)\s*(#|$)", rest, re.IGNORECASE):
        return "Write true or false, in lower case."
    if "Invalid value" in parser_message and rest[:1].isalpha():
        return 'Text needs "quotes" round it.'
    return None


def comma_cause(text: str, key: str, value: object) -> str | None:
    """Explain a refused value if a decimal comma may have split it or made text of it."""
    if isinstance(value, str):
        return _comma_advice(value) if _DECIMAL_COMMA.fullmatch(value) else None
    written = re.search(rf"(?<![\w-]){re.escape(key)}\s*=\s*\[([^\]]*)", text)
    # A list with no space after any comma, such as [8,12], says nothing about decimals.
    if written and re.search(r",\s|,\d+,", written[1]):
        comma = _DECIMAL_COMMA.search(written[1])
        return _comma_advice(comma[0]) if comma else None
    return None


def _comma_advice(number: str) -> str:
    return f"{number} seems to have a decimal comma. Write {number.replace(',', '.')}, unquoted."
