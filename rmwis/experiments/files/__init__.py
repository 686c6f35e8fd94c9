"""An experiment on disk: its settings, its runs, and its export for IOHprofiler."""
