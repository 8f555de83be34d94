"""The library's messages name no flag, as web pages show them too. The commands put flags in."""

# The library's words, and what a command says in their place.
WITH_FLAGS = {
    "that the sheets were issued into": "that `autograder generate --out` made",
    "or issue into another folder.": "or choose another folder with --out.",
    "class's, issue into a new one.": "class's, give --out a new one.",
    "Run the demo in a new folder.": "Run the demo in a new folder, as in --out demo2.",
    "Ask for fewer sheets.": "Give a smaller --count.",
    "try again with a single process.": "run the same command again, adding --jobs 1.",
    "forgetting needs the files": "--forget needs the files",
    "the new tolerance:": "--tolerance:",
    "and mark by the edited file.": "and use --rules.",
    "say whose marks to change: one student's, or everyone's.": (
        "say whose marks to change, as in --student s1001, or give --everyone in its place."
    ),
    "to change, such as a reading, a score or a deadline.": (
        "to change: --read, --score, --days-late, --accept, --due, --reissue, --drop, --restore "
        "or --clear."
    ),
    "dropping and restoring are for one student,": "--drop and --restore are for one --student,",
    "a fresh variant goes alone, or with a new deadline.": "--reissue goes alone, or with --due.",
    "a fresh variant is of a whole problem. Choose": "--reissue is of a whole problem: choose",
    "For everyone, set a score.": "With --everyone, give a --score.",
    "a deadline is for the whole sheet, not a field.": "--due is for a sheet. Remove --field.",
    "the new deadline:": "--due:",
    "clear it for everyone,": "clear it with --everyone,",
    "until you restore them": "until you run `override --restore`",
    "give them an extension too": "give them a --due too",
    "clearing undoes an override, so it goes alone.": (
        "--clear undoes an override, so it goes alone. Remove the other options."
    ),
    "a reading is about one answer. Say which, such as": (
        "--read is about one answer. Say which, as in --field"
    ),
    "accepting and lateness are about the whole sheet, not a field.": (
        "--accept and --days-late are about the whole sheet. Remove --field."
    ),
    "its reason. Add one, such as": "its reason. Add one, as in --reason",
    "the new score:": "--score:",
    'the new reading "': '--read "',
    "-12.5, or give a score.": "-12.5, or give a --score.",
    ". Name the field:": ". Add --field with",
    "worksheet, and give that too": "worksheet, and give it with --worksheet FILE",
    "fewer variants, such as 20,": "fewer variants with --count 20,",
    "Say which column, such as": "Say which, as in: --column",
    "(you can choose to give them 0)": "(--zero-missing gives them 0)",
    "or include their marks so far)": "or add --include-review)",
    "say what it is out of.": "add --out-of, as in --out-of 100.",
    "the column's points:": "--out-of:",
    "Give the output a name": "Give --out a name",
    "worth keeping. Choose another name.": "worth keeping. Choose another --out.",
    "give the output a name": "give --out a name",
    "an address and revoking are": "--url and --revoke are",
    "address. Add it, such as": "address. Add it, as in --url",
    "students reach this server.": "students reach this server. Give it with --url.",
    "a worksheet is for moodle-": "--worksheet is for moodle-",
}


def with_flags(message: str) -> str:
    for plain, flagged in WITH_FLAGS.items():
        message = message.replace(plain, flagged)
    return message
