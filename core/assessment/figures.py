"""Figures as a manager reads them."""

from core.base.messages import Message, msg


def chance_text(chance: float) -> Message:
    """A chance as a percentage, but never 0% or 100%: no simulation can show that."""
    if chance < 0.01:
        return msg("under 1%")
    return msg("over 99%") if chance > 0.99 else msg("{chance:.0%}", chance=chance)


def rounded(value: float) -> Message:
    """A density or the like, to about three figures."""
    if value >= 20 or not value:
        return msg("{value:,.0f}", value=value)
    return msg("{value:.1f}", value=value) if value >= 1 else msg("{value:.2g}", value=value)


def signed_change(ratio: float) -> Message:
    """A ratio as a change: +35%, −60%, or ×12 where a percentage would be unwieldy."""
    if ratio >= 10:
        return msg("×{times:,.0f}", times=ratio) if ratio < 1000 else msg("over ×1,000")
    share = min(abs(ratio - 1), 0.99) if ratio < 1 else ratio - 1
    size = percentage(share)
    if share < 0.0005:
        return size
    return msg("−{size}", size=size) if ratio < 1 else msg("+{size}", size=size)


def percentage(share: float) -> Message:
    return msg("{share:.1%}", share=share) if 0.0005 <= share < 0.0095 else msg("{chance:.0%}", chance=share)


def with_interval(value: Message, low: Message, high: Message) -> Message:
    return msg("{value} ({low} to {high})", value=value, low=low, high=high)
