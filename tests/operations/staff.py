"""Twenty engineers, a reviewer and their devices, and what they do over HTTP."""

import json
import re

from django.contrib.auth.hashers import make_password
from django.test import Client

from labmpe.lab import tokens
from labmpe.lab.models import User
from tests import cast
from tests.visitor import Visitor

ENGINEERS = 20
FIRST_READING = "10"


def radio(rows):
    """Each row's id is its number."""
    measurements = [{"id": str(n), "mhz": 2402 + n, "chains_dbm": [int(FIRST_READING)]} for n in range(rows)]
    mode = {"name": "GFSK", "band_mhz": [2400, 2483.5], "antennas": ["A"], "measurements": measurements}
    return {"name": "Link", "modes": [mode]}


def seed():
    """Runs in the installation's own process, and prints what `Staff` needs."""
    password, people = make_password(cast.PASSWORD), []
    for n in range(ENGINEERS + 1):
        role = "engineer" if n < ENGINEERS else "reviewer"
        user = User.objects.create(username=f"{role}-{n}", password=password, **{f"is_{role}": True})
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        token = tokens.issue(actor=None, owner=user, name="test")
        people.append({"id": user.pk, "session": client.cookies["sessionid"].value, "token": token})
        if user.is_engineer:
            people[-1]["device"] = cast.device_of(user, cast.router(radios=[radio(ENGINEERS)])).pk
    print(json.dumps(people))


class Staff:
    def __init__(self, seeded):
        self.everyone = [Person(**person) for person in seeded]
        *self.engineers, self.reviewer = self.everyone

    @classmethod
    def seeded_in(cls, lab):
        return cls(json.loads(lab.python("from tests.operations import staff; staff.seed()")))

    def go_to(self, server):
        for person in self.everyone:
            person.server = server
        return server


class Person(Visitor):
    def __init__(self, id, session, token, device=None):
        super().__init__(None, token=token)
        self.id, self.device = id, device
        self.cookies = {"sessionid": session, "csrftoken": "t" * 32}

    def type_in(self, device, row, *, base, text):
        """One cell, as the workbench saves it."""
        cell = {"kind": "measurement", "uid": str(row), "field": "chains_dbm.0", "base": base, "text": text}
        batch = json.dumps({"user": self.id, "version": 1, "cells": [cell]})
        return self.post(f"/devices/{device}/save/", {"batch": batch}, {"HX-Request": "true"})

    def previewed_import(self, device, table):
        """Pastes the table, and gives the request that the preview's Import button makes."""
        path = f"/devices/{device}/import/"
        shown = re.search(r'name="shown" value="(.*?)"', self.post(path, {"text": table}).expect(200).text)[1]
        return lambda: self.post(path, {"text": table, "shown": shown, "import": ""})

    def submit(self, device):
        """A new report on the device, in review, with any warning answered."""
        findings = self.get(f"/api/v1/devices/{device}/result").expect(200).json()["findings"]
        report = self.send_json("POST", "/api/v1/reports", {"device": device, "layout": "sporton"}).expect(201).json()
        notes = {finding["code"]: "Checked." for finding in findings if finding["severity"] == "warning"}
        return self.send_json("POST", f"/api/v1/reports/{report['id']}/submit", {"notes": notes}).expect(200).json()

    def approve(self, report):
        approval = {"password": cast.PASSWORD, "submission": report["submission"]}
        return self.send_json("POST", f"/api/v1/reports/{report['id']}/approve", approval)

    def pdf(self, report):
        return self.get(f"/api/v1/reports/{report['id']}/pdf").expect(200).content
