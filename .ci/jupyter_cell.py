"""Waits for the Jupyter server that a process (given by its id) starts, and has it run an F# cell."""

import asyncio
import json
import os
import sys
import time
import urllib.request
from datetime import datetime, timezone
from pathlib import Path

from tornado.httpclient import HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE_SECONDS = 180

# The server is on this machine, so no proxy may stand between.
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def start_kernel(starter):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        os.kill(starter, 0)
        time.sleep(0.5)
        for path in Path(os.environ["JUPYTER_RUNTIME_DIR"]).glob("*server-*.json"):
            server = json.loads(path.read_text())
            address, token = f"127.0.0.1:{server['port']}/api/kernels", f"?token={server['token']}"
            with direct.open(f"http://{address}{token}", b'{"name": ".net-fsharp"}', PATIENCE_SECONDS) as reply:
                return f"ws://{address}/{json.load(reply)['id']}/channels{token}"
    sys.exit("Jupyter did not start.")


async def run_cell(address):
    socket = await websocket_connect(HTTPRequest(address, request_timeout=PATIENCE_SECONDS))
    header = {"msg_id": "cell", "msg_type": "execute_request", "session": "check", "username": "", "version": "5.3"}
    header["date"] = datetime.now(timezone.utc).isoformat()
    content = {"code": 'sprintf "product %d" (6 * 7)', "silent": False, "store_history": True, "user_expressions": {}}
    request = {"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"}
    await socket.write_message(json.dumps(request))
    while message := await socket.read_message():
        reply = json.loads(message)
        if "product 42" in message:
            return
        if reply["msg_type"] == "execute_reply" and reply["content"]["status"] != "ok":
            break
    sys.exit("The kernel did not run the cell.")


asyncio.run(asyncio.wait_for(run_cell(start_kernel(int(sys.argv[1]))), PATIENCE_SECONDS))
