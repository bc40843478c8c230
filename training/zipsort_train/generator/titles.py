"""The real words on mail: what stands over an address, and before or after a number."""

from typing import Literal

from zipsort.postal.country import Country
from zipsort.stages.by_line.alphabet import CODE_TITLE
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.meanings import NATIVE_TITLES, native_title
from zipsort_train.generator.words import led_in, word

type Role = Literal["destination", "sender"]

SHARE_OF_NATIVE_TITLES = 0.7  # where the country has any
STREET_KINDS = [
    *("Street", "St", "St.", "Road", "Rd", "Avenue", "Ave", "Blvd", "Drive", "Dr", "Lane", "Ln"),
    *("Way", "Court", "Place", "Parkway", "Highway", "Terrace", "Circle", "Rue", "Rua", "Jalan"),
]
_CODE_TITLES = ["Pincode", "Pin Code", "PIN", "Zip", "ZIP Code", "Postcode", "PLZ", "CEP"]
_HEADINGS = {
    "destination": [
        *("To", "To", "To", "Ship To", "Ship To", "Deliver to", "Delivery Address", "Recipient"),
        *("Shipping Address", "Consignee", "Receiver", "An", "An/To", "Empfänger", "Destinataire"),
        *("Destinatário", "Adresat", "Odbiorca", "Címzett", "Kepada", "Penerima"),
        *("Customer Address", "Recipient Details", "Lieferadresse", "Buyer"),
        *("Shipped To", "Addressee", "Mail To"),
    ],
    "sender": [
        *("From", "From", "From", "From", "Ship From", "Sender", "Shipper", "Return Address"),
        *("Return to", "If undelivered, return to", "Sold by", "Shipped by", "Von", "Von/From"),
        *("Abs.", "Absender", "Exp", "Expéditeur", "Remetente", "Nadawca", "Feladó", "Pengirim"),
        *("Seller", "Sender Details", "Pickup Address", "Retour", "Daripada"),
        *("Consignor", "Sent by", "Shipped From"),
    ],
}
_FIELD_TITLES = [
    *("Order ID", "Invoice No", "Tracking #", "Weight", "Date", "Ref", "Total", "Ship Date", "AWB"),
    *("Billing No.", "Account", "Route", "Item", "Qty", "Name", "Address", "City", "State"),
    *("Shipment No", "Sendungsnr", "Destination", "Receipt", "Delivery", "Customer", "Sent"),
]
_NUMBER_TITLES = [
    *("Order ID", "Order No", "Invoice No", "Ref", "Reference", "Account", "Route", "Item", "SKU"),
    *("Customer Code", "Customer ID", "Vendor Code", "HSN", "Batch", "Auftrag", "Commande"),
]
PHONE_TITLES = ["Tel", "Tel:", "Ph.", "Mob:", "Phone:", "M -", "Fax", "Mobile", "Contact:"]


def code_title(chance: Chance, country: Country) -> str:
    """What a form calls the code, often in a language that the reader does not know."""
    if _is_native(chance, country):
        return chance.pick(NATIVE_TITLES[country.code][CODE_TITLE])
    return chance.choice(_CODE_TITLES) if chance.maybe(0.6) else word(chance)


def heading(chance: Chance, country: Country, of: Role) -> str:
    """What stands over an address, at times in a language that the reader does not know."""
    if _is_native(chance, country):
        return native_title(chance, country.code, of)
    return _styled(chance, chance.choice(_HEADINGS[of]) if chance.maybe(0.85) else word(chance))


def known_heading(chance: Chance, country: Country, of: Role) -> str:
    """For a piece that nobody could sort without it. People mostly write the shortest."""
    if _is_native(chance, country):
        return native_title(chance, country.code, of)
    return _styled(chance, chance.choice(_HEADINGS[of][: chance.choice([1, None])]))


def _is_native(chance: Chance, country: Country) -> bool:
    return country.code in NATIVE_TITLES and chance.maybe(SHARE_OF_NATIVE_TITLES)


def _styled(chance: Chance, text: str) -> str:
    text += chance.pick({":": 6, "": 3, ",": 1, " :": 0.5})
    return text.upper() if chance.maybe(0.45) else text


def any_title(chance: Chance) -> str:
    """One of the words that the reader should know."""
    boxes = ["Box", "PO Box", "P.O. Box", "BP", "CS", "Postfach", "Pf."]
    titles = boxes, _CODE_TITLES, PHONE_TITLES, STREET_KINDS, *_HEADINGS.values()
    title = chance.choice(chance.choice(titles))
    return title.upper() if chance.maybe(0.35) else title


def headed(chance: Chance, title: str, lines: list[str]) -> list[str]:
    """With the title on a line of its own, or at the start of the first."""
    return [title, *lines] if chance.maybe(0.7) else [led_in(title, lines[0]), *lines[1:]]


def field_title(chance: Chance) -> str:
    return (chance.choice(_FIELD_TITLES) if chance.maybe(0.5) else word(chance)) + ":"


def number_title(chance: Chance) -> str:
    """What heads a table's cell whose number is no code."""
    return _styled(chance, chance.choice(_NUMBER_TITLES))
