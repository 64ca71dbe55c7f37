"""Drives `expressc lsp` through headless Neovim, with the set-up that the manual gives.

EXPRESSC and NEOVIM name the two programs. `cargo xtask corpus editor` runs this.
"""

import contextlib
import os
import pathlib
import tempfile
import unittest
from typing import Any

import pynvim

MANUAL = pathlib.Path(__file__).parents[2] / "docs" / "editing.md"
PATIENCE_MS = 60_000

PARTS = """\
SCHEMA parts;
(* Stands *upright*. *)
ENTITY post; height : REAL; END_ENTITY;
END_SCHEMA;
"""
FENCE = """\
SCHEMA fence; USE FROM parts;
ENTITY gate_post SUBTYPE OF (post); hinges : INTEGER;
WHERE (* 😀é *) height > 1.0;
  (* 😀é *) 'PARTS.POST' IN TYPEOF(SELF);
END_ENTITY;
END_SCHEMA;
"""


class Neovim(unittest.TestCase):
    """Each test starts with fence.exp open, and parts.exp on disk in another folder."""

    def setUp(self) -> None:
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory(prefix="é #"))).resolve()
        for name in (".git", "library", "bin"):
            (folder / name).mkdir()
        self.parts, fence, init = folder / "library" / "parts.exp", folder / "fence.exp", folder / "init.lua"
        self.parts.write_text(PARTS, encoding="utf-8")
        fence.write_text(FENCE, encoding="utf-8")
        init.write_text(MANUAL.read_text(encoding="utf-8").split("```lua\n")[1].split("```")[0], encoding="utf-8")
        (folder / "bin" / "expressc").symlink_to(pathlib.Path(os.environ["EXPRESSC"]).resolve())
        settings = [f"PATH={folder / 'bin'}{os.pathsep}{os.environ['PATH']}", f"XDG_STATE_HOME={folder}"]
        program = [os.environ["NEOVIM"], "--embed", "--headless", "--clean", "-n", "-u", str(init), str(fence)]
        self.editor = pynvim.attach("child", argv=["env", *settings, *program])
        self.addCleanup(self.quit)
        self.wait_for("#vim.lsp.get_clients({ bufnr = 0 }) == 1")

    def quit(self) -> None:
        with contextlib.suppress(EOFError):
            self.editor.quit()
        self.editor.close()

    def lua(self, expression: str, *arguments: object) -> Any:
        return self.editor.exec_lua(f"return {expression}", *arguments)

    def wait_for(self, condition: str) -> None:
        self.assertTrue(self.lua(f"(vim.wait({PATIENCE_MS}, function() return {condition} end))"), condition)

    def wait_for_line(self, number: int, words: str) -> None:
        self.wait_for(f"vim.fn.getline({number}):find([[{words}]], 1, true) ~= nil")

    def go_to(self, line: int, word: str) -> None:
        self.editor.current.window.cursor = (line, self.editor.current.buffer[line - 1].encode().index(word.encode()))

    def replace(self, line: int, old: str, new: str) -> None:
        start = self.editor.current.buffer[line - 1].encode().index(old.encode())
        self.editor.api.buf_set_text(0, line - 1, start, line - 1, start + len(old.encode()), [new])

    def ask(self, method: str, **more: object) -> Any:
        """About the place of the cursor, as Neovim counts it."""
        parameters = self.lua("vim.lsp.util.make_position_params(0, 'utf-16')") | more
        return self.lua("vim.lsp.get_clients()[1]:request_sync(...).result", method, parameters, PATIENCE_MS)

    def break_a_declaration(self) -> None:
        self.replace(2, "hinges : INTEGER", "hinges INTEGER")
        self.wait_for("#vim.diagnostic.get(0) == 1")

    def test_a_slip_is_marked_and_its_quick_fix_mends_it(self) -> None:
        self.replace(3, "height", "heigth")
        self.wait_for("#vim.diagnostic.get(0) == 1")
        found = self.lua("vim.diagnostic.get(0)[1]")
        marked = self.editor.current.buffer[found["lnum"]].encode()[found["col"] : found["end_col"]]
        self.assertEqual((found["code"], marked), ("unknown-name", b"heigth"))
        self.go_to(3, "heigth")
        self.lua("vim.lsp.buf.code_action({ apply = true })")
        self.wait_for("#vim.diagnostic.get(0) == 0")
        self.assertEqual(self.editor.current.buffer[:], FENCE.splitlines())

    def test_definition_leads_from_a_string_to_another_file(self) -> None:
        self.break_a_declaration()
        self.go_to(4, "POST")
        self.lua("vim.lsp.buf.definition()")
        self.wait_for_line(1, "SCHEMA parts")
        self.assertEqual(self.editor.current.buffer.name, str(self.parts))
        self.assertEqual(tuple(self.editor.current.window.cursor), (3, 7))

    def test_rename_changes_both_files(self) -> None:
        self.break_a_declaration()
        self.go_to(2, "post)")
        self.assertEqual(len(self.ask("textDocument/references", context={"includeDeclaration": True})), 3)
        self.lua("vim.lsp.buf.rename('pillar')")
        self.wait_for_line(4, "(* 😀é *) 'PARTS.PILLAR' IN")
        self.editor.command("silent wall")
        self.assertEqual(self.parts.read_text(encoding="utf-8"), PARTS.replace("post", "pillar"))

    def test_hover_has_inherited_attributes_and_remarks_as_text(self) -> None:
        self.go_to(2, "gate_post")
        self.assertIn("height : REAL; -- post", self.ask("textDocument/hover")["contents"]["value"])
        self.go_to(2, "post)")
        self.assertIn(r"Stands \*upright\*", self.ask("textDocument/hover")["contents"]["value"])

    def test_completion_in_an_unfinished_rule(self) -> None:
        for typed, expected in (("SELF.", ["hinges", "height"]), ("SELF\\", ["gate_post", "post"])):
            self.editor.current.buffer[2] = f"WHERE (* 😀é *) EXISTS({typed} "
            self.editor.command("normal! 3G$")
            self.assertEqual([item["label"] for item in self.ask("textDocument/completion")], expected)

    def test_symbols_and_the_hierarchy(self) -> None:
        self.break_a_declaration()
        (schema,) = self.ask("textDocument/documentSymbol")
        self.assertEqual([child["name"] for child in schema["children"][0]["children"]], ["hinges"])
        self.assertEqual([one["name"] for one in self.ask("workspace/symbol", query="post")], ["post", "gate_post"])
        self.go_to(2, "gate_post")
        (item,) = self.ask("textDocument/prepareTypeHierarchy")
        (parent,) = self.ask("typeHierarchy/supertypes", item=item)
        self.assertEqual(parent["name"], "post")
        self.assertEqual(self.ask("typeHierarchy/subtypes", item=parent), [item])

    def test_semantic_tokens_land_on_their_words(self) -> None:
        self.go_to(3, "height")
        self.wait_for("#(vim.lsp.semantic_tokens.get_at_pos() or {}) > 0")
        (token,) = self.lua("vim.lsp.semantic_tokens.get_at_pos()")
        word = self.editor.current.buffer[2].encode()[token["start_col"] : token["end_col"]]
        self.assertEqual((token["type"], word), ("property", b"height"))

    def test_formatting(self) -> None:
        self.lua(f"vim.lsp.buf.format({{ timeout_ms = {PATIENCE_MS} }})")
        lines = self.editor.current.buffer[:]
        self.assertEqual(lines[4:7], ["ENTITY gate_post", "  SUBTYPE OF (post);", "  hinges : INTEGER;"])
        self.assertEqual("".join("".join(lines).split()), "".join(FENCE.split()))


if __name__ == "__main__":
    # pynvim leaves its pipes to the garbage collector, of which Python would warn.
    unittest.main(warnings="ignore")
