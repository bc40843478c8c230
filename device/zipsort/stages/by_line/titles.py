"""The words that say what kind of number stands beside them, or whose address beneath them."""

from zipsort.stages.by_line.wording import Vocabulary

OF_CODES = Vocabulary("PIN", "PINCODE", "CODE", "ZIP", "POSTCODE", "PLZ", "CEP", "SINGAPORE")
OF_OTHER_NUMBERS = Vocabulary(
    *("BOX", "PO BOX", "BP", "CS", "TSA", "POSTFACH", "PF"),
    *("TEL", "PH", "PHONE", "MOB", "MOBILE", "FAX", "CONTACT"),
    *("REF", "NO", "ORDER", "INVOICE", "ACCT", "ID"),
)
OF_STREETS = Vocabulary(
    *("STREET", "ST", "ROAD", "RD", "AVENUE", "AVE", "BLVD", "DRIVE", "DR", "LANE", "LN", "WAY"),
    *("COURT", "PLACE", "PARKWAY", "HIGHWAY", "TERRACE", "CIRCLE", "SUITE", "APT"),
    *("RUE", "RUA", "JALAN", "UTCA", "STRASSE", "STR"),
)
OF_SAINTS = Vocabulary("ST", "STE")
OF_DESTINATIONS = Vocabulary(
    *("TO", "SHIP TO", "DELIVER TO", "DELIVERY ADDRESS", "SHIPPING ADDRESS", "RECIPIENT"),
    *("CONSIGNEE", "RECEIVER", "AN", "EMPFANGER", "DESTINATAIRE", "DESTINATARIO", "ADRESAT"),
    *("ODBIORCA", "CIMZETT", "KEPADA", "PENERIMA", "CUSTOMER ADDRESS", "LIEFERADRESSE"),
)
OF_SENDERS = Vocabulary(
    *("FROM", "SHIP FROM", "SENDER", "SHIPPER", "SHIPPED BY", "SOLD BY", "RETURN"),
    *("IF UNDELIVERED", "VON", "ABS", "ABSENDER", "EXP", "EXPEDITEUR", "REMETENTE", "NADAWCA"),
    *("FELADO", "PENGIRIM", "SELLER", "PICKUP", "RETOUR"),
)
# These begin like headings, and are none.
OF_NEITHER = Vocabulary(
    *("SHIP DATE", "SHIP BY", "SHIPMENT", "SENDUNG", "CONSIGNMENT", "DESTINATION", "RECEIPT"),
    *("EXPRESS", "TOTAL", "ADDRESS"),
)
OF_COUNTRIES = Vocabulary(
    *("USA", "UNITED STATES", "FRANCE", "GERMANY", "DEUTSCHLAND", "POLAND", "POLSKA", "HUNGARY"),
    *("MAGYARORSZAG", "INDIA", "CHINA", "JAPAN", "RUSSIA", "SINGAPORE", "MALAYSIA", "BRAZIL"),
    *("BRASIL", "IRAN"),
)
