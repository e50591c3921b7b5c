# SPDX-License-Identifier: GPL-3.0-or-later
"""The APPLIC interfaces: through zeep, which knows only the WSDL, and as bare messages."""

import json
from xml.etree import ElementTree

import pytest
import requests
import zeep

from support import DAMAGE, ROOT, SHELTER
from support.platform import Client, to_xml

DICTIONARY = json.loads((ROOT / "data/dictionaries/applic.json").read_text())
CODES = {f"applic:{codes['name']}": codes["codes"][0]["value"] for codes in DICTIONARY["codeLists"]}
SAMPLES = {"text": "1", "integer": 1, "number": 1.5, "time": "2024-01-01T16:10:00+09:00",
           "date": "2024-01-01", "clock": "16:10:00", "boolean": True}
REFUGE = "避難所情報"
CASUALTY = "被害状況_詳細情報"
SECRET = "髙橋花子"


class Applic(Client):
    def send(self, message, query="", **content):
        [root] = to_xml(message, {"利用業務ユニット": "AB01"} | content)
        return self.post(ElementTree.tostring(root, encoding="utf-8"), query)

    def post(self, body, query=""):
        status, reply = self.request("POST", f"/applic{query}", body)
        return status, ElementTree.fromstring(reply)

    def register(self, kind, *records, query=""):
        """Returns 結果情報."""
        status, reply = self.send(f"{kind}登録メッセージ", query, **{kind: list(records)})
        assert status == 200 and reply.findtext("{*}結果内容") and reply.findtext("{*}受領日時")
        return reply.findtext("{*}結果情報")

    def register_xml(self, kind, content):
        message = (f'<{kind}登録メッセージ xmlns:h="urn:honbu:record:1"><{kind}>{content}</{kind}>'
                   f'</{kind}登録メッセージ>')
        return self.post(message.encode())[1].findtext("{*}結果情報")

    def query(self, kind, query="", **filters):
        status, reply = self.send(f"{kind}参照メッセージ", query, **filters)
        assert status == 200, ElementTree.tostring(reply, encoding="unicode")
        return list(reply)

    def names(self, query="", **filters):
        return sorted(found.findtext("{*}避難所名") for found in self.query(REFUGE, query, **filters))


def refuge(number, **items):
    return {"災害識別情報": "1720400001", "災害名": "地震", "避難所識別情報": f"17204I0000{number}",
            "避難所名": f"第{number}小学校"} | items


def sample(fields):
    return {field["name"]: sample(field["fields"]) if field["type"] == "group"
            else CODES[field["of"]] if field["type"] == "code" else SAMPLES[field["type"]]
            for field in fields if "tag" not in field}


def connect(hub, token):
    session = requests.Session()
    session.trust_env = False
    client = zeep.Client(f"{hub.url}/applic?wsdl", transport=zeep.Transport(session=session))
    session.headers["Authorization"] = f"Bearer {token}"
    return client.service


@pytest.fixture
def editor(hub):
    return Applic(hub)


@pytest.fixture
def trusted(hub):
    return hub.workspace.run("user", "add", "nurse", "--role", "editor", "--personal").stdout.strip()


@pytest.fixture
def nurse(hub, trusted):
    return Applic(hub, f"Bearer {trusted}")


def test_zeep_calls_all_34(hub, trusted):
    service = connect(hub, trusted)
    assert len(list(service)) == 2 * len(DICTIONARY["classes"]) == 34

    for kind in DICTIONARY["classes"]:
        name, record = kind["name"], sample(kind["fields"])
        receipt = service[f"{name}登録"](利用業務ユニット="AB01", **{name: [record]})
        assert receipt["結果情報"] == "0", receipt
        assert receipt["受領日時"].tzinfo

        keys = {field["name"] + suffix: record[field["name"]]
                for field in kind["fields"] if field.get("key")
                for suffix in (["_開始", "_終了"] if field["type"] == "time" else [""])}
        [found] = service[f"{name}参照"](利用業務ユニット="AB01", **keys)
        assert all(found[item] == "1" for item, value in record.items() if value == "1")
        assert service[f"{name}登録"](利用業務ユニット="AB01", **{name: [found]})["結果情報"] == "0"

    assert hub.workspace.count() == 17
    assert {feature["properties"]["version"] for feature in hub.workspace.features()} == {1}


def test_zeep_gets_empty_answers_and_faults(hub):
    service = connect(hub, hub.workspace.add_user("guest", "viewer"))
    assert not service["避難所情報参照"](利用業務ユニット="AB01")
    with pytest.raises(zeep.exceptions.Fault, match="may view but not edit"):
        service["避難所情報登録"](利用業務ユニット="AB01", 避難所情報=[refuge(1)])
    assert hub.workspace.count() == 0


def test_only_the_wsdl_needs_no_token(hub):
    stranger = Applic(hub, "")
    assert f'location="{hub.url}/applic"'.encode() in stranger.request("GET", "/applic?wsdl")[1]
    assert stranger.send("避難所情報参照メッセージ")[0] == 401
    assert stranger.send("避難所情報参照メッセージ", "?wsdl")[0] == 401


def test_a_message_applies_once_and_a_later_report_updates(hub, editor):
    first = refuge(1, 報告日時="2024-01-01T18:00:00", 避難者数=10)
    for record in first, first, refuge(1, 報告日時="2024-01-01T20:00:00", 避難者数=20), first:
        assert editor.register(REFUGE, record) == "0"

    [(record_id, feature)] = hub.workspace.records().items()
    assert feature["properties"]["避難者数"] == 20
    assert hub.workspace.sql("SELECT author FROM versions WHERE record = ?", record_id) == [("editor",)] * 2


def test_a_report_keeps_what_the_hub_added(hub, editor):
    editor.register(REFUGE, refuge(1, 避難者数=10))
    [record_id] = hub.workspace.records()
    hub.workspace.run("set", record_id, "--point", "136.9,37.39", "備考=毛布不足")
    editor.register(REFUGE, refuge(1, 避難者数=20))

    [feature] = hub.workspace.features()
    assert feature["geometry"] and feature["properties"].items() >= {"備考": "毛布不足", "避難者数": 20}.items()


def test_identifiers_find_a_record_entered_by_hand(hub, editor):
    record_id = hub.workspace.add(f"applic:{REFUGE}", *(f"{k}={v}" for k, v in refuge(1).items()))
    editor.register(REFUGE, refuge(1, 避難者数=20))
    assert hub.workspace.count() == 1 and hub.workspace.properties(record_id)["避難者数"] == 20


def test_a_message_is_all_or_nothing(hub, editor):
    assert editor.register(REFUGE, refuge(1), refuge(2, 避難者数="many")) == "1"
    assert editor.register(REFUGE) == "1"
    assert hub.workspace.count() == 0


def test_another_users_lock_refuses_the_whole_message(hub, editor, nurse):
    editor.register(REFUGE, refuge(1))
    [record_id] = hub.workspace.records()
    assert nurse.lock(record_id)
    assert editor.register(REFUGE, refuge(2), refuge(1, 避難者数=5)) == "1"
    assert hub.workspace.count() == 1
    assert nurse.register(REFUGE, refuge(1, 避難者数=5)) == "0"


def test_no_claim_reaches_a_record_of_another_class(hub, editor):
    damage = hub.workspace.add(DAMAGE, "name=橋")
    drill = hub.workspace.training.add(f"applic:{REFUGE}", "避難所名=訓練")
    before = hub.workspace.sql("SELECT * FROM versions")
    for claim in f'id="{damage}"', f'id="{damage}" class="{DAMAGE}"', f'class="{DAMAGE}"', f'id="{drill}"':
        assert editor.register_xml(REFUGE, f"<避難所名>x</避難所名><h:record {claim}/>") == "1"
    assert hub.workspace.sql("SELECT * FROM versions") == before


def test_a_shelter_is_read_and_updated_through_the_crosswalk(hub, editor):
    shelter = hub.workspace.add(SHELTER, "name=河井小学校", "address=河井町", "notes=水あり", "status=full")
    service = connect(hub, hub.token)
    [found] = service["避難所情報参照"](利用業務ユニット="AB01", 避難所名="河井小学校")
    found["避難者数"] = 120
    found["備考"] = found["備考"].replace("水あり", "水なし")
    for _ in range(2):
        assert service["避難所情報登録"](利用業務ユニット="AB01", 避難所情報=[found])["結果情報"] == "0"

    assert hub.workspace.count() == 1
    assert hub.workspace.properties(shelter).items() >= {
        "evacuees": 120, "status": "full", "address": "河井町", "notes": "水なし", "version": 2}.items()


def test_filters(hub, editor):
    editor.register(REFUGE, refuge(1, 開設日時="2024-01-01T17:00:00"),
                    refuge(2, 開設日時="2024-01-02T17:00:00", 災害名="豪雨"))
    assert editor.names(避難所名="第１小学校") == ["第1小学校"]
    assert editor.names(避難所名="小学校") == []
    assert editor.names(開設日時_開始="2024-01-01T17:00:01") == ["第2小学校"]
    assert editor.names(開設日時_終了="2024-01-01T08:00:00Z") == ["第1小学校"]
    assert editor.names(閉鎖日時_終了="2030-01-01T00:00:00") == []
    assert editor.names(災害終結フラグ="1") == []

    editor.register("災害情報", {"災害名": "豪雨", "終結日時": "2024-02-01T00:00:00"})
    assert editor.names(災害終結フラグ="1") == ["第2小学校"]
    assert editor.names(災害終結フラグ="0") == ["第1小学校"]
    for wrong in {"備考": "x"}, {"開設日時_開始": "soon"}, {"災害終結フラグ": "perhaps"}:
        assert editor.send("避難所情報参照メッセージ", **wrong)[0] == 400


def test_drills_stay_apart(hub, editor):
    editor.register(REFUGE, refuge(1))
    editor.register(REFUGE, refuge(1, 避難所名="訓練"), query="?isTraining=-1")
    assert editor.names() == ["第1小学校"]
    assert editor.names("?isTraining=-1") == ["訓練"]
    assert editor.register_xml(REFUGE, '<h:record training="true"/>') == "1"
    assert editor.send("避難所情報登録メッセージ", "?istraining=-1", 避難所情報=refuge(3))[0] == 400


def test_personal_data_is_neither_shown_nor_found(hub, editor, nurse):
    hub.workspace.add("honbu:Evacuee", f"name={SECRET}")
    hub.workspace.add(f"applic:{CASUALTY}", f"被害名={SECRET}", f"人的被害.被害者氏名={SECRET}")
    assert len(nurse.query("避難者情報", 氏名=SECRET)) == 1
    assert editor.query("避難者情報", 氏名=SECRET) == editor.query("避難者情報") == []
    assert nurse.query(CASUALTY)[0].findtext("{*}被害名") == SECRET

    shown = ElementTree.tostring(editor.query(CASUALTY)[0], encoding="unicode")
    assert SECRET not in shown and "人的被害" not in shown


def test_personal_data_is_neither_written_nor_erased(hub, editor, nurse):
    report = {"災害識別情報": "1720400001", "被害識別情報": "17204D00001"}
    assert nurse.register(CASUALTY, report | {"被害名": SECRET}) == "0"
    assert editor.register(CASUALTY, report | {"被害名": "別人"}) == "1"
    assert editor.register("避難者情報", {"氏名": SECRET}) == "1"
    assert editor.register(CASUALTY, report | {"発生場所": "河井町"}) == "0"

    [feature] = hub.workspace.features()
    assert feature["properties"].items() >= {"被害名": SECRET, "発生場所": "河井町"}.items()


def test_a_damage_keeps_its_name_and_takes_no_casualtys(hub, editor, nurse):
    damage = hub.workspace.add(DAMAGE, "name=国道249号")
    [found] = editor.query(CASUALTY)
    assert found.findtext("{*}備考") == "国道249号"

    claim = f'<h:record id="{found.find("{*}record").get("id")}"/>'
    assert nurse.register_xml(CASUALTY, f"<被害名>{SECRET}</被害名>{claim}") == "0"
    assert hub.workspace.properties(damage)["name"] == "国道249号"


def test_what_is_no_message_is_a_fault(editor):
    assert editor.post(b"<broken")[0] == 400
    assert editor.post(b"<other/>")[0] == 404
    assert editor.post(b"<Envelope/>")[1].findtext(".//faultcode") == "soap:Client"
    assert editor.request("GET", "/applic")[0] == 501
