"""What runs when: settings, the weekly run, the scheduler and the command line."""
