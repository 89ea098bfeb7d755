"""Takes one kernel through the steps on standard input with Jupyter's own client, and prints what each gave."""

import json
import sys
from pathlib import Path

from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

SECONDS = 180
manager, client = start_new_kernel(kernel_name="shockwear", startup_timeout=SECONDS)
widgets = {}


def output_of(message):
    content = message["content"]
    if message["msg_type"] == "comm_open":
        widgets[content["data"]["state"].get("description")] = content["comm_id"]
    return {"type": message["msg_type"], **content}


def run(code, interrupt_on=None, options=None):
    """`options` go into the request, except `answer`, which is typed into an input box."""
    options = dict(options or {})
    answer = options.pop("answer", None)
    outputs = []

    def note(message):
        nonlocal interrupt_on
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append(output_of(message))
            if interrupt_on and interrupt_on in json.dumps(message["content"]):
                interrupt_on = None
                manager.interrupt_kernel()

    def type_answer(message):
        outputs.append(output_of(message))
        client.input(answer)

    reply = client.execute_interactive(code, output_hook=note, stdin_hook=type_answer, timeout=SECONDS, **options)
    return {**reply["content"], "outputs": outputs}


def queue(cells):
    for code in cells:
        client.execute(code)
    return [client.get_shell_msg(timeout=SECONDS)["content"]["status"] for _ in cells]


def inspect(code):
    return client.inspect(code, reply=True, timeout=SECONDS)["content"]["data"].get("text/plain")


def request(kind, content):
    client.shell_channel.send(client.session.msg(f"{kind}_request", content))
    return client.get_shell_msg(timeout=SECONDS)["content"]


def run_badly_signed(code):
    """Asks to run code under the wrong key, and returns the type of the next reply, which is to a proper request."""
    Session(key=b"wrong").send(client.shell_channel.socket, "execute_request", {"code": code})
    client.kernel_info()
    return client.get_shell_msg(timeout=SECONDS)["msg_type"]


def send(*messages):
    """Sends (type, content) pairs at once, and returns all that is published until the last is handled."""
    sent = [client.session.msg(kind, content) for kind, content in messages]
    for message in sent:
        client.shell_channel.send(message)
    outputs = []
    while True:
        message = client.get_iopub_msg(timeout=SECONDS)
        if message["msg_type"] != "status":
            outputs.append(output_of(message))
        elif message["content"]["execution_state"] == "idle" and message["parent_header"]["msg_id"] == sent[-1]["msg_id"]:
            return outputs


def move(label, *states):
    updates = [{"comm_id": widgets[label], "data": {"method": "update", "state": state}} for state in states]
    return send(*[("comm_msg", update) for update in updates])


def await_output(text):
    """The next message that holds this text, whichever request it belongs to."""
    while True:
        message = client.get_iopub_msg(timeout=SECONDS)
        if text in json.dumps(message["content"]):
            return output_of(message)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def shutdown(restart):
    return client.shutdown(restart=restart, reply=True, timeout=SECONDS)["content"]


ACTIONS = {
    action.__name__: action
    for action in (run, queue, inspect, request, run_badly_signed, send, move, await_output, write, shutdown)
}
try:
    results = {name: ACTIONS[action](*args) for name, (action, *args) in json.load(sys.stdin).items()}
finally:
    manager.shutdown_kernel()
print(json.dumps(results))  # not sooner: while the kernel runs, it makes the shared pipe drop long writes
