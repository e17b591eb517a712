"""The command's entry point: signals, and one line and an exit status for whatever goes wrong."""

import gc
import io
import os
import sys
import time
import warnings
from typing import NoReturn

import click
from click.shell_completion import shell_complete

from graphenc.cli import commands, completion, experiments, fetch, report, solutions, warm
from graphenc.cli.helping import Program
from graphenc.cli.printing import complain
from graphenc.errors import Error, InputWarning, InvalidSolution, SolverError
from graphenc.system import memory, native, signals
from graphenc.version import __version__

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # importing makes about as many, and none is garbage


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120})
@click.version_option(__version__, prog_name="graphenc")
def program() -> None:
    """Solve clique, independent set, vertex cover and coloring to a proved optimum, or write them as formulas."""


for _module in (commands, experiments, fetch, report, solutions, warm):
    for _command in vars(_module).values():
        if isinstance(_command, click.Command):
            program.add_command(_command)


def run(arguments: list[str], started: float) -> int:
    try:
        try:
            with program.make_context("graphenc", arguments, obj=started) as context:
                program.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        complain("error", error.format_message())
        return 2
    except KeyboardInterrupt as interrupt:
        return signals.exit_status(interrupt)
    except InvalidSolution as error:
        complain("invalid", error)
        return 1
    except Error as error:
        complain("error", error)
        return 1 if isinstance(error, SolverError) else 2
    except (MemoryError, ImportError) as error:
        if isinstance(error, ImportError) and not memory.ran_out(str(error)):
            raise
        complain("error", "out of memory")
        return 2
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again as it flushes at exit
        if native.is_closed_pipe(error):
            return signals.CLOSED_PIPE
        complain("error", f"{error.filename or 'standard output'}: {error.strerror or error}")
        return 2
    return 0


def main() -> NoReturn:
    started = time.perf_counter()
    if instruction := os.environ.get(completion.VARIABLE):
        sys.exit(shell_complete(program, {}, "graphenc", completion.VARIABLE, instruction))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here multiplies matrices, and its threads cost time
    signals.interrupt_once()
    encoding = None if "PYTHONIOENCODING" in os.environ else native.OUTPUT_ENCODING
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: complain("warning", message)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = run(sys.argv[1:], started)
    gc.freeze()  # or Python would walk every object as it exits
    sys.exit(status)
