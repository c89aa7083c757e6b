# Run this cell once. It makes `check_answer`, and you need not read it.
import base64
import json
import numbers


def check_answer(answer, key):
    # The key is only scrambled, so that the answer does not catch your eye.
    expected, tolerance, hint = json.loads(base64.b64decode(key))
    if answer is None:
        print(
            "Not answered yet. "
            "Put your result in place of None in the cell above, and run\n"
            "that cell and then this one. If you are stuck, any guess gets you a hint."
        )
        return
    if isinstance(expected, str):
        is_right = str(answer).strip().lower() == expected.lower()
    elif isinstance(answer, numbers.Real):
        is_right = abs(answer - expected) <= tolerance
    else:
        kind = type(answer).__name__
        print(f"The answer should be one number, but its type is {kind}.")
        print("Write a number like 1.5, with a point and no quotes.")
        print("To pick one value out of a Series, use .iloc[0] or .iloc[-1].")
        is_right = False
    if is_right:
        print("Right!")
    else:
        print(f"Not right yet. Hint: {hint}")
