"""Ids that are given by their first characters."""

from collections.abc import Mapping

from nfb_tui.errors import NfbError

# With fewer, a new trainee called Ada or Bea could be taken for the start of someone's id.
SHORTEST_ID = 4
# A new trainee's code, such as 1001 or A017, can be the start of someone's id by chance.
SHORTEST_SURE_ID = 6
_MOST_LISTED = 12


def complete_id(start: str, labels: Mapping[str, str], noun: str) -> str | None:
    """The one id among the keys of `labels` that begins so. Several are listed in an NfbError."""
    if start in labels:
        return start
    if len(start) < SHORTEST_ID:
        return None
    matches = sorted(one for one in labels if one.casefold().startswith(start.casefold()))
    if len(matches) > 1:
        lines = [f"  {one}  {labels[one]}".rstrip() for one in matches[:_MOST_LISTED]]
        if len(matches) > _MOST_LISTED:
            lines.append(f"  and {len(matches) - _MOST_LISTED} more")
        opening = f"{len(matches)} {noun}s have an id that begins with {start!r}. Type more of it:"
        raise NfbError("\n".join([opening, *lines]))
    return matches[0] if matches else None
