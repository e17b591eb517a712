"""From a sweep's rows to tables, plots and the page. Nothing here runs a solver or opens a results file.

In: rows, which `selection` chooses and `naming` sorts into graphs and configurations. Out: a `Summary` of them, its
tables (`standings`, `matrix`, `pairs`), and the files that `writing` makes.
"""
