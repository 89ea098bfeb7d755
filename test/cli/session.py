"""Takes one kernel through the steps on standard input with Jupyter's own client, and prints what each gave."""

import json
import sys

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="shockwear", startup_timeout=180)


def run(code, interrupt_on=None):
    outputs = []

    def note(message):
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append({"type": message["msg_type"], **message["content"]})
            if interrupt_on and interrupt_on in json.dumps(message["content"]):
                manager.interrupt_kernel()

    reply = client.execute_interactive(code, output_hook=note, timeout=180)
    return {**reply["content"], "outputs": outputs}


def queue(cells):
    for code in cells:
        client.execute(code)
    return [client.get_shell_msg(timeout=180)["content"]["status"] for _ in cells]


def inspect(code):
    return client.inspect(code, reply=True, timeout=180)["content"]["data"].get("text/plain")


def complete(code):
    return client.complete(code, reply=True, timeout=180)["content"]["matches"]


def history():
    return client.history(hist_access_type="tail", n=1, reply=True, timeout=180)["content"]


ACTIONS = {"history": history, "run": run, "queue": queue, "inspect": inspect, "complete": complete}
try:
    print(json.dumps({name: ACTIONS[action](*args) for name, (action, *args) in json.load(sys.stdin).items()}))
finally:
    manager.shutdown_kernel()
