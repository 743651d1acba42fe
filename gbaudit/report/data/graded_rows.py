"""The report of `hilbert` by blocks as rows of CSV, one for each multidegree."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from gbaudit.audit.graded import GradedResult, GradedValue
from gbaudit.report.data.csv_rows import csv_row


def graded_rows(result: GradedResult, verdicts: Mapping[str, Any]) -> list[dict[str, Any]]:
    """What holds of the whole box stands in every row. A result without values has one row."""
    whole, keys = csv_row(result, {}) | dict(verdicts), [key.name for key in fields(GradedValue)]
    values = (result.graded and result.graded.values) or [None]
    return [{key: getattr(value, key, None) for key in keys} | whole for value in values]
