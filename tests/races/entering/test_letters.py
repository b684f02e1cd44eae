from tests.forms import submit
from tests.mailing import paths_in
from tests.reading import page_text


def test_she_is_mailed_her_link_and_the_answer_in_her_language_and_nothing_that_was_typed(
    client, staff, regatta, ask, smtp
):
    client.cookies["django_language"] = "nl"
    asked = ask(sail_number="Spam 1", name="Spam", helm="Spam", club="Spam", remark="Spam")
    submit(staff, f"/entry-requests/{asked.pk}/", answer="Bring fenders.", do="accept")
    receipt, accepted = smtp.deliver()
    assert (receipt["To"], receipt["Subject"]) == (
        "helm@example.org",
        "Je inschrijving voor Test series: ontvangen",
    )
    assert "Je aanmelding is binnen" in receipt.get_content()
    assert paths_in(receipt.get_content()) == [asked.get_absolute_url()]
    assert "Je bent ingeschreven. Klasse: Open Bring fenders." in " ".join(accepted.get_content().split())
    assert not any("Spam" in mail.get_content() for mail in (receipt, accepted))


def test_a_mended_address_gets_a_new_link_and_the_wrong_one_loses_its_own(client, zwaluw, ask, outbox):
    old = ask(zwaluw, email="slip@example.org").get_absolute_url()
    assert "You have a new link" in page_text(submit(client, f"{old}change/", email="helm@example.org"))
    (mail,) = outbox.to("helm@example.org")
    assert "Boat: VB 12 Zwaluw" in mail.body
    assert [client.get(link).status_code for link in (old, *paths_in(mail.body))] == [404, 200]


def test_an_answer_alone_is_mailed_and_outlasts_her_changes_of_mind(
    client, staff, zwaluw, ask, answer, outbox
):
    answer("accept", asked := ask(zwaluw))
    submit(staff, f"/entry-requests/{asked.pk}/", answer="Please pay.")
    assert ["Please pay." in mail.body for mail in outbox.all()] == [False, False, True]
    link = asked.get_absolute_url()
    submit(client, f"{link}change/", helm="Other")
    submit(client, f"{link}withdraw/")
    back = page_text(submit(client, link, do="renew"))
    assert "Please pay." in back and "Helm Other" in back and "waits for the race committee" in back


def test_a_declined_double_says_that_the_boat_is_entered(staff, zwaluw, ask, answer, outbox):
    first, second = ask(zwaluw), ask(zwaluw, helm="From another tab")
    answer("accept", first)
    answer("decline", second)
    submit(staff, f"/entry-requests/{first.pk}/", do="decline")
    declined = [mail.body for mail in outbox.all() if "has declined" in mail.body]
    assert ["entered already" in body for body in declined] == [True, False]


def test_she_is_told_when_no_mail_will_come(ask, outbox):
    told = []
    for number in range(11):
        ask(sail_number=f"X {number}", name="New")
        told.append("No mail is sent" in page_text(ask.page))
    assert (told, len(outbox.all())) == ([False] * 10 + [True], 10)
