"""Looking back at stored sessions: progress, statistics, their presentation and export."""
