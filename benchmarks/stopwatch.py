"""Run one command, then print its seconds, processor seconds, peak bytes and exit code.

Usage: stopwatch.py TIMEOUT MEMORY_CAP COMMAND..., where a cap of 0 is none. Windows has only the seconds, and no cap.
This is a small process of its own, because a child's peak memory starts at that of its parent.
"""

import json
import os
import signal
import subprocess
import sys
import threading
import time


def _stop(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        os.killpg(process.pid, signal.SIGKILL)


def _usage(seconds: float) -> tuple[float, int]:
    if sys.platform == "win32":
        return seconds, 0
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main(timeout: str, memory_cap: str, *command: str) -> None:
    if sys.platform != "win32" and (cap := int(memory_cap)):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    # Waiting with a timeout would poll, and blur short times.
    timer = threading.Timer(float(timeout), _stop, [process])
    timer.start()
    try:
        code = process.wait()
    finally:
        timer.cancel()
        if process.poll() is None:
            _stop(process)
    seconds = time.perf_counter() - start
    print(json.dumps([seconds, *_usage(seconds), code]))


if __name__ == "__main__":
    main(*sys.argv[1:])
