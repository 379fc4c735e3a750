"""Stand-ins for what Moodle and Canvas do with our files, written from reading their source.

Moodle: mod/assign/feedback/offline/{importgradeslib,locallib}.php, feedback/file/importziplib.php
and gradingtable.php. Canvas: lib/gradebook_importer.rb and app/models/abstract_assignment.rb.
"""

import csv
import io
import re
import time
import zipfile
from dataclasses import dataclass, field
from datetime import datetime

# Identifier, name, address, status, group, grade, maximum, changeable, two times and comments;
# then the word before a participant's number, yes, no, a time, and the decimal mark.
# The translations need not be Moodle's own: the point is that fishlib does not depend on them.
LANGUAGES = {
    "en": "Identifier|Full name|Email address|Status|Group|Grade|Maximum grade|Grade can be changed|"
    "Last modified (submission)|Last modified (grade)|Feedback comments|"
    "Participant |Yes|No|Monday, 5 October 2026, 9:15 AM|.",
    "de": "ID|Vollständiger Name|E-Mail-Adresse|Status|Gruppe|Bewertung|Bestwertung|"
    "Bewertung kann geändert werden|Zuletzt geändert (Abgabe)|Zuletzt geändert (Bewertung)|"
    "Feedback als Kommentar|Teilnehmer/in|Ja|Nein|Montag, 5. Oktober 2026, 09:15|,",
    "nl": "Identificatie|Volledige naam|E-mailadres|Status|Groep|Cijfer|Maximumcijfer|"
    "Cijfer kan gewijzigd worden|Laatst gewijzigd (inzending)|Laatst gewijzigd (beoordeling)|"
    "Feedback|Deelnemer |Ja|Nee|maandag, 5 oktober 2026, 09:15|,",
    "ja": "ID|氏名|メールアドレス|ステータス|グループ|評点|最大評点|評点の変更可|提出の更新|採点の更新|"
    "コメント|参加者|Yes|No|2026年 10月 5日(月曜日) 09:15|.",
}


def _rows(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


@dataclass
class Moodle:
    """One assignment. Students are known by their participant's number."""

    names: dict
    language: str = "en"
    most: object = 100  # or the steps of a scale
    anonymous: bool = False
    groups: dict = field(default_factory=dict)
    grades: dict = field(default_factory=dict)
    comments: dict = field(default_factory=dict)
    locked: set = field(default_factory=set)
    modified: dict = field(default_factory=dict)
    files: dict = field(default_factory=dict)

    def worksheet(self):
        *heading, prefix, yes, no, date, point = LANGUAGES[self.language].split("|")

        def shown(x):
            return "\n".join(x) if isinstance(x, list) else f"{x:.2f}".replace(".", point)

        rows = [heading]
        for k, name in self.names.items():
            grade = shown(self.grades[k]) if k in self.grades else ""
            who = [f"{prefix}{k}", name, f"{name.split()[0].lower()}@example.edu", "-"]
            state = [no if k in self.locked else yes, date, date if k in self.modified else "-"]
            rows.append([*who, self.groups.get(k), grade, shown(self.most), *state])
            rows[-1].append(self.comments.get(k, ""))
        hidden = [1, 2] * self.anonymous + [4] * (not self.groups)
        csv.writer(text := io.StringIO()).writerows(
            [cell for k, cell in enumerate(row) if k not in hidden] for row in rows
        )
        return text.getvalue()

    def upload_worksheet(self, path):
        words, (heading, *rows) = LANGUAGES[self.language].split("|"), _rows(path)
        for row in (dict(zip(heading, cells, strict=True)) for cells in rows):
            k, text = int(row[words[0]][len(words[11]) :]), row[words[5]]
            # PHP also reads English dates, but in the server's time zone. All else is the year 1970.
            exact = re.fullmatch(r"[-\d]{10}T[:\d]{8}[-+]\d\d:\d\d", row[words[9]])
            then = datetime.fromisoformat(exact[0]).timestamp() if exact else 0
            if k not in self.names or self.modified.get(k, 0) > then + 60:
                continue
            if words[10] in row:
                self.comments[k] = row[words[10]]
            if text and k not in self.locked and not isinstance(self.most, list):
                grade = float(text.replace(words[-1], "."))
                if 0 <= grade <= self.most:
                    self.grades[k], self.modified[k] = grade, time.time()

    def upload_files(self, path):
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                words = name.split("/")[0].split("_")
                if len(words) >= 4 and words[1].isdigit() and int(words[1]) in self.names:
                    self.files.setdefault(int(words[1]), []).append(name.split("/")[-1])
                    self.modified.setdefault(int(words[1]), time.time())


@dataclass
class Canvas:
    """One assignment, 8812. Students are known by Canvas's ID."""

    names: dict
    most: float = 100
    separator: str = ","
    grades: dict = field(default_factory=dict)  # a number, or "EX"
    attachments: dict = field(default_factory=dict)  # by number: whose it is, and its name
    comments: dict = field(default_factory=dict)  # the names of the files that each student sees

    def export(self):
        def shown(x):
            point = "," if self.separator == ";" else "."
            return x if isinstance(x, str) else f"{x:.2f}".replace(".", point)

        who = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        rows = [
            [*who, "Notes", "Assignment 1 (8812)", "Current Score"],
            [*[""] * 6, "Manual Posting", ""],
            ["    Points Possible", *[""] * 5, shown(self.most), "(read only)"],
        ]
        for k, name in self.names.items():
            rows.append([name, k, f"s{k}", f"u{k}", "A", "n", shown(self.grades.get(k, "")), ""])
        rows.append(["Student, Test", 999, "", "9f" * 20, "A", "", shown(3), ""])
        csv.writer(text := io.StringIO(), delimiter=self.separator).writerows(rows)
        return text.getvalue()

    def upload_grades(self, path):
        heading, *rows = _rows(path)
        assert "Student" in heading[0] and "ID" in heading[1] and heading[4] == "Section"
        assert heading[5:] == ["Assignment 1 (8812)"]  # any other would be made or overwritten
        for row in rows:
            if "Points Possible" in row[0]:
                self.most = float(row[5].replace(",", ".")) if row[5] else self.most
            elif not all(re.fullmatch("(Manual Posting)?", cell) for cell in row):
                assert int(row[1]) in self.names
                self.grades[int(row[1])] = float(row[5].replace(",", ".")) if row[5] else ""

    def upload_files(self, path):
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                user, file, *_ = [*(int(x) for x in name.split("_") if x.isdigit()), None, None]
                if file in self.attachments and self.attachments[file][0] == user:
                    self.comments.setdefault(user, []).append(self.attachments[file][1])
