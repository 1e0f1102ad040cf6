"""Runs notebook cells in Deno's Jupyter kernel.

Usage: kernel.py <deno>, with a JSON list of cells on stdin. Prints, for each cell, the messages that a front end gets
before the kernel is idle, with the seconds since the cell began.
"""
import json
import sys
import time

from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec

TIMEOUT = 60


def run_cell(client, code):
    request = client.execute(code, stop_on_error=False)
    began = time.monotonic()
    messages = []
    while True:
        message = client.get_iopub_msg(timeout=TIMEOUT)
        kind, content = message["msg_type"], message["content"]
        is_own = message["parent_header"].get("msg_id") == request
        if kind == "status" and is_own and content["execution_state"] == "idle":
            return messages
        if kind not in ("status", "execute_input"):
            messages.append({"type": kind, "at": time.monotonic() - began, **content})


class DenoKernel(KernelManager):
    kernel_spec = KernelSpec(argv=[sys.argv[1], "jupyter", "--kernel", "--conn", "{connection_file}"])


cells = json.load(sys.stdin)
kernel = DenoKernel(ip="127.0.0.1")
kernel.start_kernel(stdout=sys.stderr)
try:
    client = kernel.client()
    client.start_channels()
    client.wait_for_ready(timeout=TIMEOUT)
    json.dump([run_cell(client, code) for code in cells], sys.stdout)
finally:
    kernel.shutdown_kernel(now=True)
