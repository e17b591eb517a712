"""All that depends on the operating system. No other folder names a signal, forks, locks a file or reads /proc.

`posix` and `windows` offer the same names, and `native` is the one for this system. The rest is written on top of it,
and knows nothing of graphs.

`machine`, `memory` and `cgroups` say what there is to use. `workers` starts, watches and ends the process of a run,
maybe from a `fork_server`. `forks` are a worker's own, and `programs` are the solvers that it starts. `signals` and
`streams` keep an interrupt from losing a result.

Moments come from `time.perf_counter`, which all processes share. On Windows, `time.monotonic` ticks every 16 ms.
"""

import sys

if sys.platform == "win32":
    from graphenc.system import windows as native
else:
    from graphenc.system import posix as native

__all__ = ["native"]
