"""Someone's browser, reduced to its requests: real HTTP to a real server, with cookies and the CSRF token."""

import json
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage
from http.cookies import SimpleCookie
from urllib.parse import urlencode

from tests.installation import PATIENCE_S


@dataclass
class Answer:
    status: int
    headers: HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    def json(self):
        return json.loads(self.content)

    def expect(self, status):
        assert self.status == status, f"{self.status}, not {status}: {self.content[:2000]}"
        return self


class Visitor:
    """Follows no redirect. Set `server` to go on with the same session at another one."""

    def __init__(self, server, *, token=None, headers=None):
        self.server, self.cookies = server, {}
        self.headers = (headers or {}) | ({"Authorization": f"Bearer {token}"} if token else {})

    def sign_in(self, username, password):
        self.get("/sign-in/").expect(200)
        self.post("/sign-in/", {"username": username, "password": password}).expect(302)
        return self

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def post(self, path, form=(), headers=None):
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        return self.request("POST", path, urlencode(form, doseq=True), kind | (headers or {}))

    def send_json(self, method, path, data, headers=None):
        return self.request(method, path, json.dumps(data), {"Content-Type": "application/json"} | (headers or {}))

    def request(self, method, path, body, headers=None):
        session = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
        }
        connection = HTTPConnection("127.0.0.1", self.server.port, timeout=PATIENCE_S)
        try:
            connection.request(method, path, body, session | self.headers | (headers or {}))
            response = connection.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
        for header in answer.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: cookie.coded_value for name, cookie in SimpleCookie(header).items()}
        return answer
