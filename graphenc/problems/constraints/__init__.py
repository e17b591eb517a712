"""Side constraints: a module for each kind, and the instances that searches see under them.

`problems/sides.py` has the record that each kind fills in. A run without one never imports this folder.
"""
