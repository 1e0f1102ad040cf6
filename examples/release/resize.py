# Any language joins the tree by appending lines of JSON.
import json, os, time


def report(**keys):
    with open(os.environ.get("FOOTLIGHTS_EVENTS", os.devnull), "a") as events:
        events.write(json.dumps({"pid": os.getpid(), "id": 1, **keys}) + "\n")


report(desc="Resize (Python)", total=80, unit="images")
for count in range(1, 81):
    time.sleep(0.05)
    report(count=count)
report(state="done")
