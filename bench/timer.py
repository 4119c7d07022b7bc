"""Usage: timer.py RESULT LIMIT COMMAND...

Runs a command and writes its wall time and peak memory to RESULT. Node cannot ask for a child's memory.
The command is killed after LIMIT seconds, unless that is 0.
"""
import os
import signal
import sys
import time

result, limit, *command = sys.argv[1:]
start = time.perf_counter()
child = os.posix_spawn(command[0], command, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.alarm(int(limit))
_, status, usage = os.wait4(child, 0)
seconds = time.perf_counter() - start
signal.alarm(0)
if 0 < int(limit) <= seconds:
    sys.exit(f"stopped after {limit} s")
peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
with open(result, "w") as file:
    file.write(f'{{"seconds": {seconds}, "megabytes": {peak_bytes / 1e6}}}')
sys.exit(os.waitstatus_to_exitcode(status))
