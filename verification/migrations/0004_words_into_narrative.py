from typing import Any

from django.db import migrations


def move_words(apps: Any, editor: Any) -> None:
    for report in apps.get_model("verification", "Report").objects.all():
        report.narrative = {"desk_review": report.work_done, "conclusion": report.conclusion}
        report.save(update_fields=["narrative"])


class Migration(migrations.Migration):
    dependencies = [("verification", "0003_desk_and_findings")]

    operations = [migrations.RunPython(move_words)]
