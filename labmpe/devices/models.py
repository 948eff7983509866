"""A device's tables. Numbers are kept as text, with the digits that were typed; NULL is a key that was not given."""

from django.db import models
from django.utils import timezone

from labmpe.lab.fields import OptionalText
from labmpe.lab.models import User
from labmpe.messages import say


class Spelled(models.Model):
    spelling = OptionalText(help_text="Keys that the file gave as an empty list, or as a number where text would do")

    class Meta:
        abstract = True


class Device(Spelled):
    name = models.TextField()
    brand = OptionalText()
    model = OptionalText()
    series_models = OptionalText()
    applicant = OptionalText()
    applicant_address = OptionalText()
    manufacturer = OptionalText()
    manufacturer_address = OptionalText()
    fcc_id = OptionalText()
    contains_fcc_id = OptionalText()
    ic_id = OptionalText()
    sample_id = OptionalText()
    source_report = OptionalText()
    regimes = OptionalText(help_text="Ids, one a line")
    environment = OptionalText()
    fcc_procedure = OptionalText()
    body_part = OptionalText()
    distance_cm = OptionalText()
    grouping = OptionalText(help_text="'stated' once the simultaneous groups are; until then all radios are one")

    version = models.IntegerField(default=0)
    content_token = models.CharField(max_length=32, blank=True, default="", help_text="Random, and new with each write")
    archived = models.BooleanField(default=False)
    changed_at = models.DateTimeField(default=timezone.now)
    changed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    duplicated_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    duplicated_at_version = models.IntegerField(null=True)

    # For the list only. Whatever is signed is computed afresh.
    verdict = models.CharField(max_length=12, default="inconclusive")
    ratio = models.FloatField(null=True)  # Only where it decides.
    method = OptionalText(help_text="The name of what decides")
    figures = OptionalText(help_text="What it compares, such as '2.512 of 2.717 mW'")
    margin = OptionalText(help_text="In dB, as printed")
    governing = models.TextField(blank=True)
    computed_by = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(fields=["archived", "-changed_at"], name="device_list")]

    def __str__(self) -> str:
        return self.name


class RegimeDistance(models.Model):
    device = models.ForeignKey(Device, models.CASCADE, related_name="+")
    regime = models.TextField()
    cm = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["device", "regime"], name="one_distance_per_regime")]

    def __str__(self) -> str:
        return f"{self.regime}: {self.cm} cm"


class Part(Spelled):
    """`uid` is the evaluation file's `id`. A duplicate of the device keeps it."""

    device = models.ForeignKey(Device, models.CASCADE, related_name="+", db_index=False)
    uid = models.TextField()
    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["device", "uid"], name="one_%(class)s_per_uid")]

    def __str__(self) -> str:
        return self.uid


class Antenna(Part):
    name = models.TextField()
    port = OptionalText()
    type = OptionalText()
    model = OptionalText()
    cable_loss_db = OptionalText()
    size_cm = OptionalText()


class Radio(Part):
    name = models.TextField()


class Mode(Part):
    radio = models.ForeignKey(Radio, models.CASCADE, related_name="+")
    name = models.TextField()
    configuration = OptionalText()
    band_mhz = OptionalText()
    directional_gain_dbi = OptionalText()
    gain_rule = OptionalText()
    streams = OptionalText()
    bandwidth_mhz = OptionalText()
    target_dbm = OptionalText()
    tolerance_db = OptionalText()
    duty_cycle_percent = OptionalText()
    power_kind = OptionalText()
    distance_cm = OptionalText()
    regimes = OptionalText(help_text="Ids, one a line")
    fcc_eirp_cap_dbm = OptionalText()
    evidence = OptionalText()
    modulation = OptionalText()
    receive_chains = OptionalText()
    power_setting = OptionalText()
    channel_numbers = OptionalText()
    channel_mhz = OptionalText()


class Measurement(Part):
    mode = models.ForeignKey(Mode, models.CASCADE, related_name="+")
    channel = OptionalText()
    mhz = OptionalText()
    chains = OptionalText(help_text="How many chains the reading has, measured yet or not")
    total_dbm = OptionalText()
    eirp_dbm = OptionalText()
    erp_dbm = OptionalText()
    field_dbuv_m = OptionalText()
    field_distance_m = OptionalText()
    sar_1g_w_kg = OptionalText()
    sar_10g_w_kg = OptionalText()
    e_v_m = OptionalText()
    h_a_m = OptionalText()
    stated_mw_cm2 = OptionalText()


class SimultaneousGroup(Part):
    pass


class Entry(models.Model):
    """One of an ordered few that belong to a part, its `owner`."""

    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["owner", "position"], name="one_%(class)s_per_position")]

    def __str__(self) -> str:
        return str(self.position + 1)


class AntennaGain(Entry):
    owner = models.ForeignKey(Antenna, models.CASCADE, related_name="+", db_index=False)
    band_mhz = OptionalText()
    dbi = models.TextField()


class Chain(Entry):
    owner = models.ForeignKey(Mode, models.CASCADE, related_name="+", db_index=False)
    target = models.ForeignKey(Antenna, models.RESTRICT, related_name="+")


class ChainPower(Entry):
    owner = models.ForeignKey(Measurement, models.CASCADE, related_name="+", db_index=False)
    dbm = models.TextField()


class GroupMember(Entry):
    owner = models.ForeignKey(SimultaneousGroup, models.CASCADE, related_name="+", db_index=False)
    target = models.ForeignKey(Radio, models.RESTRICT, related_name="+")


class RadioOrigin(models.Model):
    """Where a radio was copied from. The row outlives the radio, since an undo can bring the radio back."""

    device = models.ForeignKey(Device, models.CASCADE, related_name="+")
    radio_uid = models.TextField()
    with_antennas = models.BooleanField()
    device_version = models.IntegerField(null=True, help_text="After the copy; NULL if it came with a duplicate")
    copied_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    copied_at = models.DateTimeField(default=timezone.now)
    fcc_ids = models.TextField(blank=True, default="", help_text="Those in “Contains FCC ID” that came with a copy")

    source_kind = models.CharField(max_length=16, help_text="'device' or 'report'")
    source_id = models.BigIntegerField()
    source_title = models.TextField(help_text="As it was when the radio was copied")
    source_device = models.ForeignKey(Device, models.PROTECT, related_name="+", help_text="For a report, its device")
    source_device_version = models.IntegerField()
    source_radio_uid = models.TextField()
    source_radio_name = models.TextField()

    seen_stamp = models.TextField(help_text="The source's, when it was copied or its changes were last looked at")
    seen_items = models.JSONField(help_text="The radio and its antennas as the source then had them")

    def __str__(self) -> str:
        return say("reuse.source.radio", radio=self.source_radio_name, source=self.source_title)


class CopiedMode(models.Model):
    """A mode that came with a copied radio. It may since have been moved to another radio."""

    origin = models.ForeignKey(RadioOrigin, models.CASCADE, related_name="modes")
    uid = models.TextField()

    def __str__(self) -> str:
        return self.uid


class RememberedHeader(models.Model):
    """What the columns of an imported table were said to mean, for the next table with the same header."""

    digest = models.CharField(max_length=64, unique=True)
    meanings = models.TextField()

    def __str__(self) -> str:
        return self.digest


class RememberedHeading(models.Model):
    """What a heading that is not understood was said to mean, for any later table that has it."""

    key = models.CharField(max_length=220, unique=True)
    meaning = models.CharField(max_length=32)

    def __str__(self) -> str:
        return self.key


class SourceTable(models.Model):
    """An imported table as it was pasted, with what became of each cell. It is never changed."""

    device = models.ForeignKey(Device, models.CASCADE, related_name="+")
    version = models.IntegerField(help_text="The device's, after the import")
    imported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    imported_at = models.DateTimeField(default=timezone.now)
    origin = models.TextField()
    sheets = models.JSONField()
    answers = models.JSONField()
    unused_columns = models.JSONField()
    notes = models.JSONField()
    rows = models.JSONField(help_text="Each measurement's line and values as imported, by its uid")

    def __str__(self) -> str:
        return self.origin


class RegimeCheck(models.Model):
    """Someone compared a regime's tables or one of its rules, as they then were, with the lab's copy."""

    regime = models.TextField()
    rule = models.TextField(blank=True, default="", help_text="Blank for the regime's own tables")
    fingerprint = models.CharField(max_length=64)
    checked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    checked_at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        return say("standards.compared-by", standard=self.regime, person=self.checked_by)
