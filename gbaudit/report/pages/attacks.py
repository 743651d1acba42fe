"""The attacks and the measured work, as every report words them."""

from gbaudit.audit.attacks.prices import Attacks
from gbaudit.audit.definitions.result import named
from gbaudit.report.document import Document, Paragraph, Span, Table, Text
from gbaudit.report.words import bits

BY = {"guess": "by guessing", "resultant": "by resultants", "groebner": "by a Gröbner basis"}
NO_PROOF = Span("That holds for this model and order, and is no proof of security.", "warn")


def measured_work(work_bits: float) -> str:
    return f"The run's work is {bits(work_bits)} bits, measured in field multiplications."


def attack_blocks(attacks: Attacks) -> Document:
    priced = [(name, attack) for name, attack in named(attacks) if attack]
    rows: list[list[Text]] = [
        [name, Span(bits(attack.cost_bits), "strong"), Span(attack.formula, "math")]
        for name, attack in priced
    ]
    assumed = [Span(f"{name}: {attack.assumes}.", "dim") for name, attack in priced]
    table = Table(["attack", "bits", "at most so many field operations"], "lrw", rows)
    return [table, Paragraph(assumed)] if priced else []
