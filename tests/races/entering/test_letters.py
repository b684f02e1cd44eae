from tests.forms import submit
from tests.mailing import paths_in


def test_she_is_mailed_her_link_and_the_answer_in_her_language_and_nothing_that_was_typed(
    client, staff, regatta, ask, smtp
):
    client.cookies["django_language"] = "nl"
    asked = ask(sail_number="Spam 1", name="Spam", helm="Spam", club="Spam", remark="Spam")
    submit(staff, f"/entry-requests/{asked.pk}/", answer="Bring fenders.", do="accept")
    receipt, accepted = smtp.deliver()
    assert (receipt["To"], receipt["Subject"]) == ("helm@example.org", "Je inschrijving voor Test series")
    assert "Je aanmelding is binnen" in receipt.get_content()
    assert paths_in(receipt.get_content()) == [asked.get_absolute_url()]
    assert "Je bent ingeschreven. Klasse: Open Bring fenders." in " ".join(accepted.get_content().split())
    assert not any("Spam" in mail.get_content() for mail in (receipt, accepted))
