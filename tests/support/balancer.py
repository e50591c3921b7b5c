# SPDX-License-Identifier: GPL-3.0-or-later
"""A load balancer that remembers nothing, and senders that keep it busy."""

import contextlib
import http.client
import itertools
import threading

from support import PATIENCE, wait_for
from support.platform import Client, addition, decode, encode


class Balancer:
    """In the place of a hub, for a Client or a console. Each use of it is of the next hub."""

    def __init__(self, *hubs):
        self.token = hubs[0].token
        self._hubs = itertools.cycle(hubs)

    @property
    def url(self):
        return next(self._hubs).url


class Load:
    """Senders that each repeat a report until it is acknowledged, as a console does."""

    def __init__(self, hubs, n_senders=4):
        self.acknowledged = []
        self.statuses = set()
        self._stopping = threading.Event()
        self._senders = [threading.Thread(target=self._send, args=(Client(Balancer(*hubs)), number),
                                          daemon=True) for number in range(n_senders)]

    def __enter__(self):
        for sender in self._senders:
            sender.start()
        return self

    def __exit__(self, *exception):
        self._stopping.set()
        for sender in self._senders:
            sender.join(0 if any(exception) else PATIENCE)

    def wait_for_more(self, count=40):
        goal = len(self.acknowledged) + count
        wait_for(lambda: len(self.acknowledged) >= goal, "more reports to be acknowledged")

    def _send(self, client, sender):
        for number in itertools.takewhile(lambda _: not self._stopping.is_set(), itertools.count()):
            name = f"{sender}-{number}"
            body = encode("Transaction", transactionElements=addition({"name": name}, operationId=name))
            wait_for(lambda: self._is_acknowledged(client, body), "an acknowledgement")
            self.acknowledged.append(name)

    def _is_acknowledged(self, client, body):
        with contextlib.suppress(OSError, http.client.HTTPException):
            status, reply = client.request("POST", "/platform/Transaction", body)
            self.statuses.add(status)
            return status == 200 and decode(reply).findtext("return/result") == "true"
        return False
