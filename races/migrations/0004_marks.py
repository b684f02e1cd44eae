from django.db import migrations, models

import races.models.marks

MARKED = ("entry", "fleet", "race")


class Migration(migrations.Migration):
    dependencies = [("races", "0003_progress_per_start")]

    # The records that exist get an empty mark, and only new ones a random one.
    operations = [
        *(
            migrations.AddField(name, "mark", models.CharField(default="", editable=False, max_length=16))
            for name in MARKED
        ),
        *(
            migrations.AlterField(
                name,
                "mark",
                models.CharField(default=races.models.marks.new_mark, editable=False, max_length=16),
            )
            for name in MARKED
        ),
    ]
