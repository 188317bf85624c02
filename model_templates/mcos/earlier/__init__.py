"""The earlier versions of the study, by which their workbooks are still checked."""
