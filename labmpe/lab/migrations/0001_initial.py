import django.contrib.auth.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import labmpe.lab.fields
import labmpe.lab.models.profile


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="FirstStartKey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[
                            django.contrib.auth.validators.UnicodeUsernameValidator(
                                message="Use letters, digits and @ . + - _ only, with no spaces."
                            )
                        ],
                        verbose_name="user name",
                    ),
                ),
                ("full_name", models.CharField(blank=True, max_length=200)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail address")),
                ("is_active", models.BooleanField(default=True)),
                ("is_engineer", models.BooleanField(default=False)),
                ("is_reviewer", models.BooleanField(default=False)),
                ("is_viewer", models.BooleanField(default=False)),
                ("is_admin", models.BooleanField(default=False)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("username"), name="username_in_any_case"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Action",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor_name", models.TextField()),
                ("subject", models.CharField(max_length=40)),
                ("subject_id", models.BigIntegerField()),
                (
                    "version",
                    models.IntegerField(help_text="The subject's version after it, where it has one", null=True),
                ),
                ("summary", models.TextField()),
                (
                    "actor",
                    models.ForeignKey(
                        help_text="None: the command line",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.TextField(blank=True)),
                ("label", models.TextField(blank=True, help_text="Empty for bookkeeping that is not shown")),
                ("old", labmpe.lab.fields.OptionalText(blank=True, null=True)),
                ("new", labmpe.lab.fields.OptionalText(blank=True, null=True)),
                ("kind", models.CharField(blank=True, max_length=20)),
                ("uid", models.TextField(blank=True)),
                ("field", models.TextField(blank=True)),
                (
                    "old_words",
                    labmpe.lab.fields.OptionalText(
                        blank=True,
                        help_text="Set where the stored value is not one to read, such as an antenna's id",
                        null=True,
                    ),
                ),
                ("new_words", labmpe.lab.fields.OptionalText(blank=True, null=True)),
                (
                    "action",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="changes", to="lab.action"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LabProfile",
            fields=[
                ("id", models.SmallIntegerField(default=1, primary_key=True, serialize=False)),
                ("version", models.IntegerField(default=0)),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="lab name")),
                ("address", models.TextField(blank=True, max_length=400)),
                ("telephone", models.CharField(blank=True, max_length=100)),
                ("accreditation", models.CharField(blank=True, max_length=300, verbose_name="accreditation line")),
                ("logo", models.BinaryField(default=b"", help_text="A PNG, or empty")),
                (
                    "paper",
                    models.CharField(
                        choices=[("A4", "A4"), ("Letter", "Letter")],
                        default="A4",
                        max_length=10,
                        verbose_name="paper size",
                    ),
                ),
                ("declaration", models.TextField(blank=True, max_length=1500)),
                ("disclaimer", models.TextField(blank=True, max_length=1000)),
                (
                    "number_pattern",
                    models.CharField(
                        default="RF-{year}-{n:4}",
                        max_length=40,
                        validators=[labmpe.lab.models.profile.valid_pattern],
                        verbose_name="report number pattern",
                    ),
                ),
                (
                    "authors_may_approve",
                    models.BooleanField(default=False, verbose_name="approval of a reviewer’s own values"),
                ),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_lab")],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                (
                    "ending",
                    models.CharField(help_text="Its last characters, by which its owner can tell it", max_length=4),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("last_used_on", models.DateField(null=True)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["subject", "subject_id", "id"], name="action_by_subject"),
        ),
    ]
