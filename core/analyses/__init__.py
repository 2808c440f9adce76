"""Each analysis once: its settings, run() and present(). Listing them here imports none of them."""

from typing import NamedTuple

from core.messages import Message, msg


class Kind(NamedTuple):
    title: Message
    question: Message


KINDS = {
    "viability": Kind(msg("Viability"), msg("Is each population growing or declining, and how sure are we?")),
    "density": Kind(msg("Density"), msg("How many fish are there per hectare, year by year?")),
}
