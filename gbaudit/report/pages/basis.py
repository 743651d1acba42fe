"""The report of `basis`, for the formats other than a system file."""

from gbaudit.audit.basis import BasisResult
from gbaudit.audit.definitions.plain_data import polynomial_texts
from gbaudit.report.document import Document, Listing, Paragraph
from gbaudit.report.pages.common import caveats, title
from gbaudit.report.words import count

SYSTEM_NAMES = {"affine": "F", "hom": "F^h", "top": "F^top"}


def basis_page(result: BasisResult) -> Document:
    basis = result.basis
    if basis is None:
        return [title(result), Paragraph([*caveats(result), basis_summary(result)])]
    polynomials = Listing(polynomial_texts(basis))
    return [title(result), Paragraph([*caveats(result), basis_summary(result)]), polynomials]


def basis_summary(result: BasisResult) -> str:
    if result.size is None:
        return "No basis was reached."
    size = count(result.size, "polynomial")
    name = SYSTEM_NAMES[result.of]
    order = "lex" if result.order == "lex" else "weighted" if result.system.weights else "DRL"
    return f"The reduced {order} basis of {name} has {size}, of degree up to {result.max_degree}."
