# SPDX-License-Identifier: GPL-3.0-or-later
"""CAP messages, and a reader of them that others wrote."""

import json
import subprocess

from support import PEERS

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
SQUARE = "37.3,136.9 37.3,137.0 37.4,137.0 37.4,136.9 37.3,136.9"


def info(area="輪島市河井町", event="避難指示", shape=f"<polygon>{SQUARE}</polygon>", language="ja-JP", more=""):
    return (f"<info><language>{language}</language><category>Safety</category><event>{event}</event>"
            f"<urgency>Immediate</urgency><severity>Severe</severity><certainty>Likely</certainty>{more}"
            f"<area><areaDesc>{area}</areaDesc>{shape}</area></info>")


def alert(number, hour, *infos, kind="Alert", follows=(), status="Actual"):
    references = " ".join(f"city@example.jp,m{earlier},2024-01-01T00:00:00+09:00" for earlier in follows)
    return (f'<?xml version="1.0" encoding="UTF-8"?>\n<alert xmlns="{NAMESPACE}"><identifier>m{number}</identifier>'
            f"<sender>city@example.jp</sender><sent>2024-01-01T{hour:02}:00:00+09:00</sent><status>{status}</status>"
            f"<msgType>{kind}</msgType><scope>Public</scope><references>{references}</references>{''.join(infos)}</alert>")


def through_cap_ts(path):
    """What @dec112/cap-ts makes of a file, and the XML that it writes of that."""
    script = ("require('@dec112/cap-ts').CAP_1_2.Alert.fromXML(require('fs').readFileSync(process.argv[1], 'utf8'))"
              ".then(alert => {"
              # Its writer wants the lists that its reader leaves out.
              "for (const area of alert.info_list.flatMap(info => info.area_list)) { area.circle_list ??= []; area.geocode_list ??= [] }"
              "console.log(JSON.stringify([alert, alert.toXML()])) })")
    result = subprocess.run(["node", "-e", script, path], cwd=PEERS, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)
