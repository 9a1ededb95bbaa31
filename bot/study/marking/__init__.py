"""Marks a student's number, and finds the mistake behind a wrong one."""
