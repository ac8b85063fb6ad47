"""Files whose publisher's conventions are known, so that nothing is guessed."""
