"""Usage: timer.py RESULT COMMAND...

Runs a command and writes its wall time and peak memory to RESULT. Node cannot ask for a child's memory.
"""
import os
import sys
import time

result, *command = sys.argv[1:]
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
seconds = time.perf_counter() - start
peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
with open(result, "w") as file:
    file.write(f'{{"seconds": {seconds}, "megabytes": {peak_bytes / 1e6}}}')
sys.exit(os.waitstatus_to_exitcode(status))
