"""The words that say what kind of number stands beside them, or whose address beneath them."""

from typing import NamedTuple

from zipsort.stages.by_line.alphabet import CODE_TITLE, DESTINATION, SENDER
from zipsort.stages.by_line.wording import Vocabulary, Wording, sureness

# "Code" alone counts as the cut end of these. Behind another word it may be any code.
OF_CODES = Vocabulary(
    *("PIN", "PINCODE", "ZIP", "ZIP CODE", "POSTAL CODE", "POSTCODE", "PLZ", "CEP", "SINGAPORE"),
    *("PIN NO", "PINCODE NO", "CODE NO", "POSKOD", "CODE POSTAL", "KOD POCZTOWY", "POSTLEITZAHL"),
    whole=("PIN NUMBER", "CODE NUMBER", "PINCODE NUMBER", "ИНДЕКС"),
    meaning=CODE_TITLE,
)
# A long word still fits with a wrong letter, so "Store" is left out for the sake of "Bay Shore".
OF_OTHER_NUMBERS = Vocabulary(
    *("BOX", "PO BOX", "BP", "CS", "TSA", "POSTFACH", "PF"),
    *("TEL", "PH", "PHONE", "MOB", "MOBILE", "FAX", "CONTACT"),
    *("REF", "NO", "NR", "ORDER", "INVOICE", "ACCT", "ACCOUNT", "SKU", "AWB", "ITEM", "TOTAL"),
    *("CUSTOMER", "CLIENT", "DOSSIER", "MEMBER", "POLICY", "PERMIT", "DRAWER", "PMB"),
    *("SUITE", "UNIT", "ROOM", "LOT", "APT", "FLAT", "PLOT", "DEPT", "MAIL STOP", "LOCKED BAG"),
    *("CIDEX", "REPONSE", "AUTORISATION", "COMMANDE", "FACTURE"),
    *("KUNDEN NR", "KUNDENNUMMER", "BESTELLNUMMER", "AUFTRAG", "RECHNUNG", "TELEFON", "CELL"),
    *("REFERENCE", "REFERENZ", "INV", "HSN", "BATCH", "AMOUNT", "ROUTE", "TRACKING ID"),
    *("ORDER ID", "CUSTOMER ID", "MEMBER ID"),  # "ID" alone is Idaho.
    whole=(
        *("POB", "LOCKBOX", "MAILBOX", "POST BAG", "STE", "APARTMENT", "DEPARTMENT", "NUMBER"),
        *("RMA", "INMATE", "TICKET", "VERTRAG", "BESTELLUNG", "AKTENZEICHEN", "KOSTENSTELLE"),
        *("KDNR", "RECHNUNGSNR", "MITGLIEDSNR", "VERTRAGSNR", "AUFTRAGSNR", "BESTELLNR"),
        *("BOITE POSTALE", "NUMERO", "CONTRAT", "ABONNE", "ADHERENT", "MATRICULE", "APPT"),
        *("POSTAFIOK", "HRSZ", "SKRYTKA", "SKR POCZT", "NR KLIENTA", "ZAMOWIENIE", "FAKTURA"),
        *("PETI SURAT", "BEG BERKUNCI", "CAIXA POSTAL", "PEDIDO", "CLIENTE", "CONTRATO"),
        *("NOTA FISCAL", "POSTF", "BLDG", "BUILDING", "CALLER", "ТЕЛ", "ТЕЛЕФОН"),
        *("VENDOR CODE", "EMP CODE", "EMPLOYEE CODE", "CUSTOMER CODE", "DEALER CODE", "MAIL CODE"),
        *("BRANCH CODE", "HSN CODE", "ITEM CODE", "PRODUCT CODE", "RETURN CODE"),
    ),
)
OF_STREETS = Vocabulary(
    *("STREET", "ST", "ROAD", "RD", "AVENUE", "AVE", "BLVD", "DRIVE", "DR", "LANE", "LN", "WAY"),
    *("COURT", "PLACE", "PARKWAY", "HIGHWAY", "TERRACE", "CIRCLE", "SUITE", "APT"),
    *("RUE", "RUA", "JALAN", "UTCA", "STRASSE"),
    closed=("STR",),
)
OF_SAINTS = Vocabulary("ST", "STE")
OF_DESTINATIONS = Vocabulary(
    *("TO", "SHIP TO", "DELIVER TO", "DELIVERY ADDRESS", "SHIPPING ADDRESS", "RECIPIENT"),
    *("CONSIGNEE", "RECEIVER", "EMPFANGER", "DESTINATAIRE", "DESTINATARIO", "ADRESAT"),
    *("ODBIORCA", "CIMZETT", "KEPADA", "PENERIMA", "CUSTOMER ADDRESS", "LIEFERADRESSE"),
    *("BUYER DETAILS", "DELIVERY DETAILS", "SHIPPING DETAILS", "ADDRESSEE", "SEND TO", "MAIL TO"),
    *("SHIPPED TO", "SHIPPING TO", "DELIVERED TO", "DELIVERY TO", "LIVRER A", "ADRES DOSTAWY"),
    *("VERSANDADRESSE", "КОМУ", "ПОЛУЧАТЕЛЬ"),
    closed=("AN", "BUYER"),  # Not "Para", which is a state of Brazil too.
    lenient=True,
    meaning=DESTINATION,
)
OF_SENDERS = Vocabulary(
    *("FROM", "SHIP FROM", "SENDER", "SHIPPER", "SHIPPED BY", "SOLD BY", "RETURN TO"),
    *("RETURN ADDRESS", "IF UNDELIVERED", "ABSENDER", "EXPEDITEUR", "REMETENTE", "NADAWCA"),
    *("FELADO", "PENGIRIM", "DARIPADA", "SELLER DETAILS", "PICKUP ADDRESS"),
    *("CONSIGNOR", "SENT BY", "SENT FROM", "SHIPPED FROM", "DISPATCHED BY", "IF NOT DELIVERED"),
    *("RTO ADDRESS", "ОТ КОГО", "ОТКУДА", "ОТПРАВИТЕЛЬ"),
    closed=("RETURN", "VON", "ABS", "EXP", "SELLER", "PICKUP", "RETOUR", "DARI"),
    lenient=True,
    meaning=SENDER,
)
# These begin like headings, and are none.
OF_NEITHER = Vocabulary(
    *("SHIP DATE", "SHIP BY", "SHIPMENT", "SENDUNG", "CONSIGNMENT", "DESTINATION", "RECEIPT"),
    *("EXPRESS", "TOTAL", "ADDRESS", "RETURN SERVICE", "RETURN RECEIPT", "RETURNS", "EXPEDITED"),
    *("RETOUREN", "SHIPPING DEPT", "SHIPPED ON", "DELIVER BY", "RECEIVED", "TO PAY", "TO OPEN"),
    *("CUSTOMER NO", "CUSTOMER NUMBER", "CUSTOMER ID", "CUSTOMER REF", "CUSTOMER SERVICE"),
    *("RETURN CODE", "RETURN ID", "RETURN REASON", "DELIVERY DATE", "DELIVERY NOTE"),
    *("ADRESSE", "VENDOR"),  # Goods go from a vendor, and returns go to one.
    "FRAU",  # In a hand it may look like "From".
)
OF_COUNTRIES = Vocabulary(
    *("USA", "UNITED STATES", "FRANCE", "GERMANY", "DEUTSCHLAND", "POLAND", "POLSKA", "HUNGARY"),
    *("MAGYARORSZAG", "INDIA", "CHINA", "JAPAN", "RUSSIA", "SINGAPORE", "MALAYSIA", "BRAZIL"),
    *("BRASIL", "IRAN"),
)


class Title(NamedTuple):
    """How surely the words before a number call it a code, and how surely something else."""

    code: float
    other: float


def title_before(wording: Wording, place: int) -> Title:
    """The better fit counts, as "PIN No." ends like "Order No."."""
    if not place:
        return Title(0, 0)
    code, other = (wording.ending(words, place) for words in (OF_CODES, OF_OTHER_NUMBERS))
    return Title(sureness(code), 0) if code > other else Title(0, sureness(other))
