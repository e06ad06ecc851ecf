from voters.keys import Key


def test_a_link_that_was_copied_after_a_jump_within_the_page_gives_its_key():
    key = Key.random()
    assert Key.pasted(f"{key.url}#main") == Key.pasted(f"{key.url}/proxy/?done=ask#main") == key
