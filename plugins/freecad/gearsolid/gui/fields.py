"""The panel's fields. Each holds text: empty is automatic, and a leading = makes an expression."""

from __future__ import annotations

import re
from collections.abc import Callable

from gearsolid.design.parameter import NUMERIC, Parameter, Type

from ..keys import AUTOMATIC, choices_of
from ..wording import tr
from .qt import Qt, QtCore, QtGui, QtWidgets

_LEADING_NUMBER = re.compile(r"\s*([-+]?\d+(?:[.,]\d*)?)(\s*[^\d/]*)")


class NumberField(QtWidgets.QAbstractSpinBox):
    """A spin box that keeps its unit and every digit, and shows the automatic value when empty."""

    def __init__(self, parameter: Parameter, edited: Callable[[], None]) -> None:
        super().__init__()
        self._whole, self._edited = parameter.type is Type.COUNT, edited
        self.setFocusPolicy(Qt.StrongFocus)
        self.lineEdit().textEdited.connect(lambda _: edited())

    def get(self) -> str:
        return self.lineEdit().text().strip()

    def put(self, text: str) -> None:
        self.lineEdit().setText(text)
        self.lineEdit().setCursorPosition(0)

    def hint(self, text: str) -> None:
        self.lineEdit().setPlaceholderText(text)

    def stepEnabled(self) -> QtWidgets.QAbstractSpinBox.StepEnabled:
        box = QtWidgets.QAbstractSpinBox
        return box.StepUpEnabled | box.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        """By 1, or by 0.1 where the number is small or has decimals."""
        shown = self.get() or self.lineEdit().placeholderText().partition(" (")[0] or "0"
        if found := _LEADING_NUMBER.fullmatch(shown):
            number = float(found[1].replace(",", "."))
            step = 1 if self._whole or (number.is_integer() and abs(number) > 3) or "°" in found[2] else 0.1
            stepped = f"{round(number + steps * step, 10):.10g}"
            self.put((stepped.replace(".", ",") if "," in found[1] else stepped) + found[2])
            self._edited()

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        """Scrolling down the page must not change the fields that pass under the pointer."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(17 * self.fontMetrics().averageCharWidth(), super().sizeHint().height())

    minimumSizeHint = sizeHint


class TextField(QtWidgets.QLineEdit):
    def __init__(self, parameter: Parameter, edited: Callable[[], None]) -> None:
        super().__init__()
        self._edited = edited
        self.textEdited.connect(lambda _: edited())
        if parameter.type is Type.PATH:
            folder = self.style().standardIcon(QtWidgets.QStyle.SP_DirOpenIcon)
            self.addAction(folder, QtWidgets.QLineEdit.TrailingPosition).triggered.connect(self._browse)

    def get(self) -> str:
        return self.text().strip()

    def put(self, text: str) -> None:
        self.setText(text)

    def hint(self, text: str) -> None:
        self.setPlaceholderText(text)

    def _browse(self) -> None:
        if path := QtWidgets.QFileDialog.getOpenFileName(self, tr("Choose a file"), self.get())[0]:
            self.put(path)
            self._edited()


class ChoiceField(QtWidgets.QComboBox):
    def __init__(self, parameter: Parameter, edited: Callable[[], None]) -> None:
        super().__init__()
        self._automatic = parameter.default or AUTOMATIC
        self.addItems(choices_of(parameter) if parameter.choices else [AUTOMATIC, "true", "false"])
        self.setFocusPolicy(Qt.StrongFocus)
        self.activated.connect(lambda _: edited())

    def get(self) -> str:
        return "" if self.currentText() == self._automatic else self.currentText()

    def put(self, text: str) -> None:
        self.setCurrentIndex(self.findText(text or self._automatic, Qt.MatchFixedString))

    def hint(self, text: str) -> None:
        """The automatic choice is one of the list."""

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        event.ignore()


class FlagField(QtWidgets.QCheckBox):
    def __init__(self, parameter: Parameter, edited: Callable[[], None]) -> None:
        super().__init__()
        self._default = parameter.default
        self.clicked.connect(lambda *_: edited())

    def get(self) -> str:
        return "" if self.isChecked() == self._default else str(self.isChecked()).lower()

    def put(self, text: str) -> None:
        self.setChecked(text.lower() == "true" if text else self._default)

    def hint(self, text: str) -> None:
        """The box shows its default."""


Field = NumberField | TextField | ChoiceField | FlagField


def make_field(parameter: Parameter, edited: Callable[[], None]) -> Field:
    """`edited` is called after each change that the user makes."""
    if parameter.items or parameter.type in (Type.TEXT, Type.PATH):
        return TextField(parameter, edited)
    if parameter.type in NUMERIC:
        return NumberField(parameter, edited)
    plain_switch = parameter.type is Type.FLAG and parameter.default is not None
    return (FlagField if plain_switch else ChoiceField)(parameter, edited)
