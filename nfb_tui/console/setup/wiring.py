"""From the set-up form to the wiring guide and back. The guide is imported when it is needed."""

from nfb_tui.console.setup.form import Form
from profiles.protocol import Protocol


async def wire_if_needed(form: Form, protocol: Protocol | None) -> bool:
    """Open the guide if the session needs it. False if the user leaves it."""
    if protocol is None or not form.source.spec.startswith("serial:"):
        return True
    from nfb_tui.console.wiring.guide import needs_guide

    is_wired = not needs_guide(form.request(), protocol)
    return is_wired or await wire(form, protocol, starts_session=True)


async def wire(form: Form, protocol: Protocol | None, *, starts_session: bool = False) -> bool:
    """Run the guide, and put the amplifier into the form. False if the user leaves."""
    from nfb_tui.console.wiring.guide import run_guide

    wired = protocol and await run_guide(
        form.app, form.request(), protocol, starts_session=starts_session
    )
    if not wired:
        return False
    options = wired.options
    form.source.use(wired.source)
    form.put(device=options.device, rate=options.rate_hz, unit=options.unit)
    form.put(channels=None, site=wired.site, eog=wired.eog)
    return True
