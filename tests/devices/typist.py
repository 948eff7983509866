"""Saves as the workbench makes them."""

from labmpe.devices import services
from labmpe.devices.editing import batch


class Typist:
    def __init__(self, actor, device):
        self.actor, self.id = actor, device.pk

    def now(self):
        return services.read(self.id)

    def values(self, kind, uid):
        return self.now().sheet.items[kind, uid].values

    def save(self, version=None, **parts):
        asked = batch.Batch(version=self.now().device.version if version is None else version, **parts)
        self.snapshot, report = batch.save(actor=self.actor, device_id=self.id, batch=asked)
        return report

    def type(self, kind, uid, field, text, base=None):
        base = self.values(kind, uid).get(field, "") if base is None else base
        return self.save(cells=[{"kind": kind, "uid": uid, "field": field, "base": base, "text": text}]).outcomes[0]

    def do(self, operation, version=None, **arguments):
        return self.save(version, operation=operation, arguments=arguments).focus

    def codes(self):
        return [finding.code for finding in self.now().result.findings]
