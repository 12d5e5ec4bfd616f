"""Many instances at once, in processes or on a cluster, with results that outlast a crash."""
