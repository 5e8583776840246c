// Draws each chart from the JSON inside it, and notes how many lines and points it then shows.
const drawn = Promise.all([...document.querySelectorAll(".chart")].map(async (chart) => {
    const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
    const config = {
        displaylogo: false,
        modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        toImageButtonOptions: { format: "svg", filename: chart.id },
    };
    await Plotly.newPlot(chart, data, layout, config);
    chart.dataset.marks = chart.querySelectorAll(".scatterlayer .point, .scatterlayer .js-line").length;
    return chart;
}));
