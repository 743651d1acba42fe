"""What the readers of scripts share. No script is ever run.

A statement is parsed by its tool's grammar (`syntax`), and then evaluated (`statements`, `calls`,
`evaluation`). What is not understood is `Unknown`, and so is all that it may change (`effects`) and
all that is built from it (`lineage`). One list is chosen as the system (`selection`), and only its
polynomials are expanded (`expansion`). An `Unknown` among them, or a rival, refuses the script.
"""
