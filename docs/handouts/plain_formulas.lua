-- Spells a formula within a sentence with ordinary letters, subscripts and superscripts, as pandoc does for HTML.
function Math(formula)
  if formula.mathtype == "InlineMath" then
    local html = pandoc.write(pandoc.Pandoc({ pandoc.Plain({ formula }) }), "html")
    return pandoc.read(html, "html").blocks[1].content
  end
end
