"""What the pages share: shell, session, widgets, charts, lessons, reports and translations."""
