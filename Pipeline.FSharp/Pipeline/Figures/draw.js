// Draws each chart from the JSON inside it, and marks it once it has drawn.
const drawn = Promise.all([...document.querySelectorAll(".chart")].map(async (chart) => {
    const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
    const config = { displaylogo: false, toImageButtonOptions: { format: "svg", filename: chart.id } };
    await Plotly.newPlot(chart, data, layout, config);
    chart.dataset.drawn = "yes";
    return chart;
}));
