"""Packets 72 and 76, with no start or end condition unless one is given."""

from support import packets

NO_EVENTS = {
    "Q_TEXTCLASS": 0,
    "Q_TEXTDISPLAY": 0,
    "D_TEXTDISPLAY": 32767,
    "M_MODETEXTDISPLAY": 15,
    "M_LEVELTEXTDISPLAY": 5,
    "L_TEXTDISPLAY": 32767,
    "T_TEXTDISPLAY": 1023,
    "M_MODETEXTDISPLAY_2": 15,
    "M_LEVELTEXTDISPLAY_2": 5,
    "Q_TEXTCONFIRM": 0,
}


def plain(words="Slow", **variables):
    letters = [{"X_TEXT": letter} for letter in words.encode("latin-1")]
    return packets.scaled(72, **NO_EVENTS | variables, L_TEXT=len(letters), X_TEXT_k=letters)


def confirmed(words="Slow", **variables):
    return plain(words, **{"Q_TEXTCONFIRM": 1, "Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0} | variables)


def reported(words, identity=9, rbc=packets.RBC):
    return confirmed(words, Q_TEXTREPORT=1, NID_TEXTMESSAGE=identity, NID_C=packets.COUNTRY, NID_RBC=rbc)


def fixed(number=0, **variables):
    return packets.scaled(76, **NO_EVENTS | variables, Q_TEXT=number)
