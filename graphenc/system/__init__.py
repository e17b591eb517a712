"""All that depends on the operating system. No other folder names a signal, forks, locks a file or reads /proc.

It is written for POSIX, and tested on Linux. It knows nothing of graphs.

`machine` and `memory` say what there is to use. `workers` starts, watches and ends the process of a run, maybe from a
`fork_server`. `forks` are a worker's own, and `programs` are the solvers that it starts. `signals` and `streams` keep
an interrupt from losing a result.
"""
