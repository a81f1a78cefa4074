#!/usr/bin/env python3
"""Grades a class's reductions; see docs/grading.md. The wheel installs this as `sat2mcap-grade`."""

from grader.command import main

if __name__ == "__main__":
    main()
