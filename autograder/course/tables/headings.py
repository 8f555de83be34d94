"""What the usual column headings mean, in the spellings that people and systems give them."""

import re
import unicodedata

# The kinds of identifier, in the order in which one is chosen as a student's id.
ID_KINDS = ("canvas", "id", "number", "student", "username", "email", "integration", "participant")
NAMES = ("name", "first", "last")

_SYNONYMS = {
    "id": "id, user id, uid, learner id, id étudiant",
    "number": "student id, student number, student no, student nr, student num, student #, sid, "
    "id number, id no, sis user id, sis id, org defined id, matriculation number, matric no, "
    "matric number, matric, roll number, roll no, registration number, reg no, candidate number, "
    "university id, campus id, student code, student id number, matrikelnummer, matrikelnr, "
    "id-nummer, numéro d'identification, numéro étudiant, número de id, matrícula, matricule, "
    "matricola, studentnummer, 学号",
    "username": "username, login, login id, sis login id, net id, user, anmeldename, "
    "benutzername, nom d'utilisateur, nombre de usuario",
    "email": "email, email address, mail, student email, e-mail-adresse, adresse de courriel, "
    "adresse e-mail, adresse de messagerie, courriel, dirección de correo, correo, "
    "correo electrónico, dirección de correo electrónico, endereço de email, e-mailadres",
    "integration": "integration id",
    "participant": "identifier, identifiant, identificador",
    "student": "student, students, learner, pupil, étudiant, estudiante, alumno",
    "name": "name, names, full name, student name, display name, sortable name, "
    "vollständiger name, nom complet, nombre completo, nome completo, naam, 姓名",
    "first": "first name, first, given name, given names, forename, forenames, vorname, prénom, "
    "nombre, nome, voornaam",
    "last": "last name, last, surname, family name, nachname, nom, nom de famille, apellido, "
    "apellidos, apellido(s), sobrenome, cognome, achternaam",
    "role": "role, roles, role name",
    "field": "field, field id, field name, question, question id, item, box, part, quantity",
    "answer": "answer, answers, response, value, result, student answer, typed",
    "problem": "problem, problem number, problem no",
    "unit": "unit, units",
    "sense": "sense, direction, t/c, t or c",
    "sheet": "sheet, sheet code, sheet id",
    "started": "start time, startzeit, heure de début, hora de inicio, hora de início, begintijd",
    "time": "timestamp, completion time, submitted, submitted at, submitted on, submission time, "
    "submission date, time, date, date time, zeitstempel, fertigstellungszeit, horodateur, "
    "heure de fin, marca temporal, hora de finalización, carimbo de data/hora, hora de conclusão",
    "late": "late",
    "other": "section, sections, group, groups, total score, score, total points, quiz feedback, "
    "last modified time, grade posted time, language, root account, end-of-line indicator",
}


def folded(heading: str) -> str:
    """Only the letters and digits, without case or accents."""
    letters = unicodedata.normalize("NFKD", heading.casefold().replace("#", "no"))
    return "".join(filter(str.isalnum, letters))


_MEANINGS = {
    folded(spelling): kind
    for kind, spellings in _SYNONYMS.items()
    for spelling in spellings.split(", ")
}


def meaning(heading: str) -> str:
    """The kind of column that this heading names, or nothing. "Name (optional)" is a name."""
    short = heading[:100].lstrip("# ")
    return _MEANINGS.get(folded(short)) or _MEANINGS.get(folded(re.sub(r"\(.*\)", "", short)), "")
