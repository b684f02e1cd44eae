from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("races", "0010_results_by_mail"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="finish",
            options={"ordering": ["id"], "verbose_name": "finish"},
        ),
        migrations.AlterModelOptions(
            name="race",
            options={"ordering": ["number", "id"], "verbose_name": "race"},
        ),
        migrations.AlterModelOptions(
            name="start",
            options={"ordering": ["fleet_id", "id"], "verbose_name": "start"},
        ),
        migrations.AlterModelOptions(
            name="tap",
            options={"ordering": ["received_at", "time", "id"], "verbose_name": "tap"},
        ),
    ]
