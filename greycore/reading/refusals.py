"""Refusals that several formats share."""

from greycore.messages import GreyError


def damaged() -> GreyError:
    return GreyError(
        "The file is damaged or incomplete. Download it again, "
        "or open it in a spreadsheet program and save a new copy."
    )


def protected() -> GreyError:
    return GreyError(
        "The workbook is protected by a password. Save a copy without the password, and use that."
    )


def not_a_table() -> GreyError:
    return GreyError(
        "The file is not a table. Use a CSV, text, xlsx, xls or ods file, "
        "or copy the numbers and paste them."
    )


def no_numbers() -> GreyError:
    return GreyError(
        "No table of numbers was found. Give numbers such as 174, 179, 183, 189, "
        "or check the sheet, range, separator and encoding."
    )
