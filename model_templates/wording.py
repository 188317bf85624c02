"""Sentences that several templates print."""

MAY_NOT_ADD = "Figures are rounded for display, and may not add to the totals shown."
