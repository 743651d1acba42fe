"""The tables, in the order in which they are printed."""

from benchmarks.tables import audits, bases, blocks, dense, elimination, fields, solving
from benchmarks.tables.table import Table

TABLES: tuple[Table, ...] = (
    *bases.TABLES,
    *elimination.TABLES,
    *dense.TABLES,
    *blocks.TABLES,
    *fields.TABLES,
    *solving.TABLES,
    *audits.TABLES,
)
