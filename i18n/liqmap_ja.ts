<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ja_JP" sourcelanguage="en">
  <context>
    <name>LiqMap</name>
    <message>
      <source>{name} has {given:,} values, but there are {count:,} places. Give one for each, in order.</source>
      <translation>{name} の値は {given:,} 個ですが、地点は {count:,} 個あります。地点と同じ順に 1 つずつ指定してください。</translation>
    </message>
    <message>
      <source>{name} lacks the columns {fields}. Give the table as LiqMap made it.</source>
      <translation>{name} に列 {fields} がありません。LiqMap が作成した表をそのまま指定してください。</translation>
    </message>
    <message>
      <source>{name} is listed by id, but these places have none. Give it in their order.</source>
      <translation>{name} は ID 別の値ですが、対象の地点には ID がありません。地点と同じ順に並べて指定してください。</translation>
    </message>
    <message>
      <source>“{label}” must be a number.</source>
      <translation>「{label}」は数値にしてください。</translation>
    </message>
    <message>
      <source>{name} has no entry for these boreholes: {ids}. Index it by bh_id, with NaN where it is unknown.</source>
      <translation>{name} に次のボーリングの値がありません: {ids}。bh_id をインデックスにし、不明な値は NaN にしてください。</translation>
    </message>
    <message>
      <source>Give the places as polygons, or as rows of longitude and latitude.</source>
      <translation>地点はポリゴンか、経度・緯度の行の配列で指定してください。</translation>
    </message>
    <message>
      <source>No test in this stratum: N is borrowed</source>
      <translation>この層には試験がないため N 値は上下の値で代用</translation>
    </message>
    <message>
      <source>The intervals are empty or overlap. Check an edited table again with boreholes_from_table.</source>
      <translation>深度区間が空か、重なっています。編集した表は boreholes_from_table で確認し直してください。</translation>
    </message>
    <message>
      <source>The row has no borehole id.</source>
      <translation>この行には孔番がありません。</translation>
    </message>
    <message>
      <source>The row has no usable depth.</source>
      <translation>この行には使える深度がありません。</translation>
    </message>
    <message>
      <source>One id is at two places.</source>
      <translation>同じ孔番が 2 か所にあります。</translation>
    </message>
    <message>
      <source>The row repeats another.</source>
      <translation>同じ内容の行がほかにあります。</translation>
    </message>
    <message>
      <source>Two tests are at {value} m.</source>
      <translation>深度 {value} m に試験が 2 つあります。</translation>
    </message>
    <message>
      <source>The depths are missing, negative or reversed.</source>
      <translation>深度が空欄か負の値、または上端と下端が逆です。</translation>
    </message>
    <message>
      <source>{field} differs between the rows of one borehole ({value}).</source>
      <translation>同じ孔の中で {field} が行によって異なります（{value}）。</translation>
    </message>
    <message>
      <source>The water level {value} m is above the ground.</source>
      <translation>地下水位 {value} m は地表より上です。</translation>
    </message>
    <message>
      <source>The borehole has no position.</source>
      <translation>この孔には位置がありません。</translation>
    </message>
    <message>
      <source>The point is outside Japan. Check the coordinates and their CRS.</source>
      <translation>位置が日本の外です。座標と座標参照系（CRS）を確認してください。</translation>
    </message>
    <message>
      <source>The interval overlaps the one above it.</source>
      <translation>区間が上の区間と重なっています。</translation>
    </message>
    <message>
      <source>The log has no rows. Exclude the borehole instead.</source>
      <translation>柱状図の行がありません。この孔を使わないときは除外してください。</translation>
    </message>
    <message>
      <source>Excluded</source>
      <translation>除外</translation>
    </message>
    <message>
      <source>The log from {top} m</source>
      <translation>深さ {top} m からの区間</translation>
    </message>
    <message>
      <source>{path} is not a list of corrections. Restore it from a backup.</source>
      <translation>{path} は孔の修正の一覧ではありません。バックアップから戻してください。</translation>
    </message>
    <message>
      <source>Every borehole is excluded. Undo at least one exclusion.</source>
      <translation>すべての孔が除外されています。どれかの除外を取り消してください。</translation>
    </message>
    <message>
      <source>{corrected:,} boreholes are corrected, and {excluded:,} excluded.</source>
      <translation>{corrected:,} 孔を修正し、{excluded:,} 孔を除外しました。</translation>
    </message>
    <message>
      <source>The correction of {name} is applied to {present}, which has the same place and log.</source>
      <translation>{name} の修正は、位置と柱状図が一致する {present} に適用しました。</translation>
    </message>
    <message>
      <source>The corrected borehole {name} is no longer among the logs.</source>
      <translation>修正した孔 {name} が、読み込んだ柱状図の中にありません。</translation>
    </message>
    <message>
      <source>The correction of {name} is not applied, because it is not sure that {similar} is the same borehole. If it is, correct it again.</source>
      <translation>{name} の修正は適用していません。{similar} が同じ孔かどうか確認できないためです。同じ孔であれば、もう一度修正してください。</translation>
    </message>
    <message>
      <source>The log of {name} has changed since it was corrected. Check the correction.</source>
      <translation>{name} の元データが、修正した後で変わっています。修正内容を確認してください。</translation>
    </message>
    <message>
      <source>The correction of {name} does not fit its log: {cause} Correct the borehole again.</source>
      <translation>{name} の修正が柱状図と合いません。{cause}この孔を修正し直してください。</translation>
    </message>
    <message>
      <source>No header row was found. Head the columns 孔番, 経度, 緯度, 深度, N値 and 土質名, as in the template, or say what they hold under Column corrections.</source>
      <translation>見出しの行が見つかりません。ひな形のように 孔番・経度・緯度・深度・N値・土質名 の見出しを付けるか、「列の指定」で各列の内容を指定してください。</translation>
    </message>
    <message>
      <source>This XML is not a borehole log or a lab list (its root is {root}).</source>
      <translation>この XML はボーリング交換用データでも土質試験結果一覧表でもありません（ルート要素は {root}）。</translation>
    </message>
    <message>
      <source>{count:,} indexes, lab data sheets and notes hold no log, and are skipped: {names}</source>
      <translation>管理ファイル・試験データシート・説明書き {count:,} 件は柱状図を含まないため読み飛ばしました: {names}</translation>
    </message>
    <message>
      <source>Imported {holes:,} boreholes ({intervals:,} intervals). {problems:,} problems are listed.</source>
      <translation>ボーリング {holes:,} 本（{intervals:,} 区間）を読み込みました。問題点は {problems:,} 件です。</translation>
    </message>
    <message>
      <source>Choose borehole XML, CSV or xlsx files, or a layer that has rows.</source>
      <translation>ボーリングの XML・CSV・xlsx ファイルか、地物のあるレイヤを選んでください。</translation>
    </message>
    <message>
      <source>No usable borehole was found.</source>
      <translation>使えるボーリングがありません。</translation>
    </message>
    <message>
      <source>No soil name has {count} lab samples of FC, so the table of soil defaults changes nothing.</source>
      <translation>FC の試験値が {count} 試料以上ある土質名がないため、この土質定数表を使っても結果は変わりません。</translation>
    </message>
    <message>
      <source>{source} has no field for the borehole id (bh_id or 孔番). Use Prepare boreholes to pick one.</source>
      <translation>{source} に孔番のフィールド（bh_id または 孔番）がありません。「レイヤからボーリングを整える」でフィールドを指定してください。</translation>
    </message>
    <message>
      <source>The depth {value} m is far outside the rest of the log. Check it for a typing mistake.</source>
      <translation>深度 {value} m は、この孔のほかの深度からかけ離れています。入力ミスでないか確認してください。</translation>
    </message>
    <message>
      <source>{field} is {value}, outside {low:g} to {high:g}.</source>
      <translation>{field} の値 {value} は {low:g} から {high:g} の範囲外です。</translation>
    </message>
    <message>
      <source>{field} is {value}, which stands for no value. Leave it blank.</source>
      <translation>{field} の {value} は「値なし」を表す数です。空欄にしてください。</translation>
    </message>
    <message>
      <source>The soil name "{value}" was read in the wrong encoding.</source>
      <translation>土質名「{value}」は文字コードを誤って読み込まれていました。</translation>
    </message>
    <message>
      <source>The soil name "{value}" is garbled. Set the layer's encoding, most likely Shift_JIS, under Layer Properties &gt; Source, or save the file again as UTF-8.</source>
      <translation>土質名「{value}」が文字化けしています。レイヤのプロパティの「ソース」で文字コード（多くは Shift_JIS）を指定するか、UTF-8 で保存し直してください。</translation>
    </message>
    <message>
      <source>FC is {value}%, which this soil cannot have. If it was not measured, leave it blank.</source>
      <translation>FC が {value}% ですが、この土質ではありえません。未測定なら空欄にしてください。</translation>
    </message>
    <message>
      <source>The unit weight of {value} kN/m³ is that of the grains. Give the wet unit weight.</source>
      <translation>単位体積重量 {value} kN/m³ は土粒子の密度に当たる値です。湿潤単位体積重量を入力してください。</translation>
    </message>
    <message>
      <source>Every N of the borehole is {value}, in soil. Check the unit of the penetration.</source>
      <translation>土の孔なのに、N 値がすべて {value} です。貫入量の単位を確認してください。</translation>
    </message>
    <message>
      <source>The water is {value} m down, far below the end of the borehole. Is it an elevation?</source>
      <translation>地下水位の深さ {value} m は孔底よりはるかに下です。標高ではありませんか。</translation>
    </message>
    <message>
      <source>The borehole is {value} m long. Check the unit of its depths.</source>
      <translation>孔の長さが {value} m になります。深度の単位を確認してください。</translation>
    </message>
    <message>
      <source>The plane coordinates are not all in one known zone and datum. Import each separately.</source>
      <translation>平面直角座標の系または測地系が不明か、混在しています。系ごとに分けて読み込んでください。</translation>
    </message>
    <message>
      <source>The table states zone {zone}. Choose the CRS EPSG:{code}.</source>
      <translation>表には第 {zone} 系と書かれています。CRS に EPSG:{code} を選んでください。</translation>
    </message>
    <message>
      <source>The table states another datum than the chosen CRS has. The zones of the Tokyo datum are EPSG:30161 to 30179, and those of {datum} are EPSG:6669 to 6687.</source>
      <translation>表に書かれた測地系と、選んだ CRS の測地系が違います。日本測地系の平面直角座標は EPSG:30161～30179、{datum} は EPSG:6669～6687 です。</translation>
    </message>
    <message>
      <source>The degrees may be packed with their minutes and seconds. If so, give the unit 度.分秒 under Column corrections.</source>
      <translation>経緯度が「度.分秒」の形式かもしれません。その場合は「列の指定」で単位を 度.分秒 にしてください。</translation>
    </message>
    <message>
      <source>Longitude and latitude are swapped.</source>
      <translation>経度と緯度が逆です。</translation>
    </message>
    <message>
      <source>The datum "{value}" is not known. Write 世界測地系 or 日本測地系.</source>
      <translation>測地系「{value}」がわかりません。世界測地系か日本測地系と書いてください。</translation>
    </message>
    <message>
      <source>The table has plane coordinates. Choose their CRS, such as {datum} zone IX (EPSG:6677).</source>
      <translation>表の座標は平面直角座標です。座標参照系を選んでください（例: {datum} 平面直角座標系 IX 系、EPSG:6677）。</translation>
    </message>
    <message>
      <source>The X and Y values fall outside the area of the chosen CRS. Check the zone and the axes.</source>
      <translation>X・Y の値が、選んだ座標参照系の適用範囲の外になります。系番号と X の向きを確認してください。</translation>
    </message>
    <message>
      <source>X and Y fit the CRS both ways round. Set the direction of X (surveyors' X is north), or head the columns X(北) and Y(東).</source>
      <translation>X と Y はどちら向きでも座標参照系の範囲に収まります。「表の X の向き」を選ぶか（測量では X が北）、見出しを X(北)・Y(東) としてください。</translation>
    </message>
    <message>
      <source>File not imported</source>
      <translation>ファイルを除外</translation>
    </message>
    <message>
      <source>Table not used</source>
      <translation>表を不使用</translation>
    </message>
    <message>
      <source>Borehole left out</source>
      <translation>孔を除外</translation>
    </message>
    <message>
      <source>Row left out</source>
      <translation>行を除外</translation>
    </message>
    <message>
      <source>Test left out</source>
      <translation>試験を除外</translation>
    </message>
    <message>
      <source>Value not used</source>
      <translation>値を不使用</translation>
    </message>
    <message>
      <source>Column not read</source>
      <translation>列を読み込まず</translation>
    </message>
    <message>
      <source>Samples not used</source>
      <translation>試料を不使用</translation>
    </message>
    <message>
      <source>Its fines content is not used</source>
      <translation>この試料の細粒分含有率を不使用</translation>
    </message>
    <message>
      <source>Height not used for the ground surface</source>
      <translation>標高は地表面の推定に不使用</translation>
    </message>
    <message>
      <source>Imported as it is</source>
      <translation>そのまま読み込み</translation>
    </message>
    <message>
      <source>Imported as it is, and flagged</source>
      <translation>注意を付けてそのまま取り込み</translation>
    </message>
    <message>
      <source>Flagged; cells and buildings use the neighbours' depth</source>
      <translation>注意を付与（メッシュと建物には周辺の水位を使用）</translation>
    </message>
    <message>
      <source>Imported; its sand cannot be assessed</source>
      <translation>読み込むが、砂質土は判定不可</translation>
    </message>
    <message>
      <source>Assessed as sand</source>
      <translation>砂として判定</translation>
    </message>
    <message>
      <source>Taken as the world geodetic system (JGD)</source>
      <translation>世界測地系（JGD）として扱う</translation>
    </message>
    <message>
      <source>Depths taken as vertical</source>
      <translation>深度を鉛直として扱う</translation>
    </message>
    <message>
      <source>Taken as at the surface</source>
      <translation>地表面として扱う</translation>
    </message>
    <message>
      <source>Imported as the separate borehole {value}</source>
      <translation>別の孔 {value} として読み込み</translation>
    </message>
    <message>
      <source>Read as blows over centimetres</source>
      <translation>打撃回数/貫入量（cm）として読み込み</translation>
    </message>
    <message>
      <source>The lower N is used</source>
      <translation>小さい方の N 値を使用</translation>
    </message>
    <message>
      <source>The smallest is used</source>
      <translation>最小値を使用</translation>
    </message>
    <message>
      <source>The shallower is used</source>
      <translation>浅いほうを採用</translation>
    </message>
    <message>
      <source>Repaired</source>
      <translation>修正して読み込み</translation>
    </message>
    <message>
      <source>Swapped back</source>
      <translation>入れ替えて読み込み</translation>
    </message>
    <message>
      <source>Stratum left out</source>
      <translation>地層を除外</translation>
    </message>
    <message>
      <source>Duplicate not imported</source>
      <translation>重複のため除外</translation>
    </message>
    <message>
      <source>"{value}" in the column {column} cannot be read.</source>
      <translation>列「{column}」の「{value}」を読み取れません。</translation>
    </message>
    <message>
      <source>{count:,} like this</source>
      <translation>同様の問題 {count:,} 件</translation>
    </message>
    <message>
      <source>row {row}</source>
      <translation>{row} 行目</translation>
    </message>
    <message>
      <source>N_from must not be over N_to.</source>
      <translation>N_from は N_to 以下にしてください。</translation>
    </message>
    <message>
      <source>This soil is listed twice. Keep one row.</source>
      <translation>同じ土質が 2 回あります。1 行にしてください。</translation>
    </message>
    <message>
      <source>The column soil must hold a name that LiqMap knows, such as 砂, シルト, 粘土, 砂礫 or 岩.</source>
      <translation>soil 列には、砂・シルト・粘土・砂礫・岩など LiqMap が分類できる土質名を入れてください。</translation>
    </message>
    <message>
      <source>(blank)</source>
      <translation>（空欄）</translation>
    </message>
    <message>
      <source>The soil name "{value}" is not known. A soil-name table can say what it is.</source>
      <translation>土質名「{value}」を分類できません。土質名の対応表で指定できます。</translation>
    </message>
    <message>
      <source>{share:.1%} of the logged thickness has a soil class.</source>
      <translation>柱状図の層厚の {share:.1%} を土質分類できました。</translation>
    </message>
    <message>
      <source>Unknown soil names, assessed as sand: {names}</source>
      <translation>分類できず砂として判定する土質名: {names}</translation>
    </message>
    <message>
      <source>The borehole is over {km} km from every other. Check its position.</source>
      <translation>ほかのどの孔からも {km} km 以上離れています。位置を確認してください。</translation>
    </message>
    <message>
      <source>The collar height is {height:.1f} m, where its neighbours' is about {usual:.1f} m. If it is from a site benchmark, correct it to T.P.</source>
      <translation>孔口標高が {height:.1f} m で、周辺の約 {usual:.1f} m と大きく異なります。仮ベンチマーク基準の場合は T.P. に直してください。</translation>
    </message>
    <message>
      <source>The water is {depth:.1f} m down, {below:.1f} m below the sea. Check the reading.</source>
      <translation>地下水位が GL-{depth:.1f} m で、海面より {below:.1f} m 低くなっています。測定値を確認してください。</translation>
    </message>
    <message>
      <source>The water is {depth:.1f} m down, where its neighbours' is about {usual:.1f} m down. Check the reading.</source>
      <translation>地下水位が GL-{depth:.1f} m で、周辺の GL-{usual:.1f} m 前後より大幅に深くなっています。測定値を確認してください。</translation>
    </message>
    <message>
      <source>{first} in {first_source} and {second} in {second_source} are one log, as far apart as the Tokyo datum and JGD. Check the datum of each, and delete the wrong one.</source>
      <translation>{first_source} の {first} と {second_source} の {second} は同じ柱状図で、位置が日本測地系と世界測地系の差だけずれています。それぞれの測地系を確認し、誤っている方を削除してください。</translation>
    </message>
    <message>
      <source>The table is not one of boreholes, tests, strata or lab results, or it lacks its depths.</source>
      <translation>この表は、孔・試験・地層・土質試験のどれとも判別できないか、深度の列がありません。</translation>
    </message>
    <message>
      <source>No columns hold the position. Head two 経度 and 緯度, or X and Y, or add a table of boreholes.</source>
      <translation>位置の列がありません。経度と緯度、または X と Y の列を設けるか、孔の一覧表を加えてください。</translation>
    </message>
    <message>
      <source>The column correction "{entry}" is not understood. Write the header in the file, then =, then a header such as 深度(cm) or 地下水位(T.P.m), or - to leave the column out.</source>
      <translation>列の指定「{entry}」を解釈できません。ファイルの見出し、=、読み替える見出し（深度(cm)、地下水位(T.P.m) など）の順に書いてください。列を読まないときは - と書きます。</translation>
    </message>
    <message>
      <source>X</source>
      <translation>X 座標</translation>
    </message>
    <message>
      <source>Y</source>
      <translation>Y 座標</translation>
    </message>
    <message>
      <source>X (north)</source>
      <translation>X（北）</translation>
    </message>
    <message>
      <source>Y (east)</source>
      <translation>Y（東）</translation>
    </message>
    <message>
      <source>Geodetic datum</source>
      <translation>測地系</translation>
    </message>
    <message>
      <source>Depth of the test</source>
      <translation>試験の中心深度</translation>
    </message>
    <message>
      <source>Depth at which the test starts</source>
      <translation>試験の開始深度</translation>
    </message>
    <message>
      <source>Depth at which the test ends</source>
      <translation>試験の終了深度</translation>
    </message>
    <message>
      <source>Thickness of the stratum</source>
      <translation>層厚</translation>
    </message>
    <message>
      <source>Elevation</source>
      <translation>標高</translation>
    </message>
    <message>
      <source>Converted N value</source>
      <translation>換算 N 値</translation>
    </message>
    <message>
      <source>Blows</source>
      <translation>打撃回数</translation>
    </message>
    <message>
      <source>Penetration</source>
      <translation>貫入量</translation>
    </message>
    <message>
      <source>Silt fraction (%)</source>
      <translation>シルト分含有率 (%)</translation>
    </message>
    <message>
      <source>Load Wsw</source>
      <translation>荷重 Wsw</translation>
    </message>
    <message>
      <source>Half-turns Na</source>
      <translation>半回転数 Na</translation>
    </message>
    <message>
      <source>Half-turns a metre Nsw</source>
      <translation>1 m 当たり半回転数 Nsw</translation>
    </message>
    <message>
      <source>The header "{value}" is not understood, and may be one that matters. If so, say what it holds under Column corrections.</source>
      <translation>見出し「{value}」を解釈できません。判定に必要な列なら、「列の指定」で内容を指定してください。</translation>
    </message>
    <message>
      <source>In the header "{header}", "{part}" is not understood. Check that the column is {field}.</source>
      <translation>見出し「{header}」の「{part}」を解釈できません。この列が{field}でよいか確認してください。</translation>
    </message>
    <message>
      <source>In the header "{header}", "{part}" is not understood. Give the unit or the datum under Column corrections.</source>
      <translation>見出し「{header}」の「{part}」を解釈できません。「列の指定」で単位や基準を指定してください。</translation>
    </message>
    <message>
      <source>The columns {columns} could each be {field}. Say which under Column corrections, in the preview. If they are parts of one value, or belong to different boreholes, this layout is not supported.</source>
      <translation>列 {columns} のどれが{field}か決められません。プレビューの「列の指定」で選んでください。1 つの値を分けて書いた列や、別々の孔の列であれば、この形式には対応していません。</translation>
    </message>
    <message>
      <source>If Excel made it a date, format the column as text and type it again.</source>
      <translation>Excel が日付に変えた場合は、列の書式を文字列にして入力し直してください。</translation>
    </message>
    <message>
      <source>The id "{value}" is a date, as Excel makes of 1-2. Format the column as text and type the ids again.</source>
      <translation>孔番「{value}」が日付になっています（Excel は 1-2 などを日付に変えます）。列の書式を文字列にして入力し直してください。</translation>
    </message>
    <message>
      <source>The position's columns name different datums. Choose one pair under Column corrections.</source>
      <translation>位置の列に書かれた測地系が一致しません。「列の指定」でどちらか一組を選んでください。</translation>
    </message>
    <message>
      <source>Excel made a fraction of the N value {value}. Check it against the log.</source>
      <translation>N 値 {value} が Excel で分数になっています。柱状図と照合してください。</translation>
    </message>
    <message>
      <source>The N value {value} is a count of blows over more or less than 30 cm.</source>
      <translation>N 値 {value} は、貫入量が 30 cm でない打撃回数です。</translation>
    </message>
    <message>
      <source>The columns {columns} are not the steps of a 30 cm drive in a form that is supported. Add a column of the N value.</source>
      <translation>列 {columns} は、対応している形式の区間別打撃回数（合計 30 cm）ではありません。N 値の列を加えてください。</translation>
    </message>
    <message>
      <source>The values of "{header}" are in {unit}, not as it says.</source>
      <translation>「{header}」の値は、見出しと違って {unit} 単位です。</translation>
    </message>
    <message>
      <source>Every value in {column} is 1 or less, so it may be a fraction. Give the fines content in percent, with (%) in the header.</source>
      <translation>列「{column}」の値がすべて 1 以下のため、比率かもしれません。細粒分含有率は百分率で入力し、見出しに (%) を付けてください。</translation>
    </message>
    <message>
      <source>The thicknesses do not add up to the depths, which are taken as those of the tests.</source>
      <translation>層厚の合計が深度と合わないため、深度は試験の深度として扱います。</translation>
    </message>
    <message>
      <source>The depths fall from row to row. If they are elevations, say so under Column corrections.</source>
      <translation>深度が下の行ほど小さくなっています。標高であれば、「列の指定」でそのように指定してください。</translation>
    </message>
    <message>
      <source>No column holds the depth. Head one depth_m or 深度, or two top_m and bottom_m.</source>
      <translation>深度の列がありません。見出しを 深度（depth_m）、または 上端深度と下端深度（top_m、bottom_m）としてください。</translation>
    </message>
    <message>
      <source>No column holds the N value. Head one n or N値.</source>
      <translation>N 値の列がありません。見出しを N値 または n としてください。</translation>
    </message>
    <message>
      <source>No test row has this borehole id.</source>
      <translation>この孔番の試験の行がありません。</translation>
    </message>
    <message>
      <source>No log has this borehole id and the sample's depth of {value} m.</source>
      <translation>この孔番で、試料の深度 {value} m を含む柱状図がありません。</translation>
    </message>
    <message>
      <source>Tables with boreholes side by side are not supported. Put each borehole on a separate worksheet, or all of them one below the other with a column 孔番.</source>
      <translation>孔が横に並んだ表には対応していません。孔ごとにシートを分けるか、孔番の列を付けて縦に並べてください。</translation>
    </message>
    <message>
      <source>The elevations change down each borehole, but not as its depths do.</source>
      <translation>標高が行ごとに変わりますが、深度の変化と合いません。</translation>
    </message>
    <message>
      <source>The depths are elevations, and there is no collar height on the same datum. Add a column 孔口標高.</source>
      <translation>深度が標高で書かれていますが、同じ基準の孔口標高がありません。孔口標高の列を加えてください。</translation>
    </message>
    <message>
      <source>The level {value} is an elevation, and the borehole has no collar height on its datum.</source>
      <translation>{value} は標高ですが、この孔には同じ基準の孔口標高がありません。</translation>
    </message>
    <message>
      <source>The water's depth and its elevation ({value}) disagree.</source>
      <translation>地下水位の深さと標高（{value}）が一致しません。</translation>
    </message>
    <message>
      <source>The collar height is on {value}, which cannot be converted to T.P.</source>
      <translation>孔口標高の基準が {value} で、T.P. に換算できません。</translation>
    </message>
    <message>
      <source>The collar height names no datum. Check that it is on {value}, as the levels are.</source>
      <translation>孔口標高の基準が書かれていません。ほかの標高と同じ {value} か確認してください。</translation>
    </message>
    <message>
      <source>A remark mentions a change of datum. Check that the positions are on {datum}.</source>
      <translation>測地系の変換についての注記があります。位置が {datum} か確認してください。</translation>
    </message>
    <message>
      <source>The remarks name {things}, and the header "{header}" does not say which applies. Give it under Column corrections.</source>
      <translation>注記に {things} があり、見出し「{header}」がどれに当たるかわかりません。「列の指定」で指定してください。</translation>
    </message>
    <message>
      <source>The row is a total or a remark.</source>
      <translation>合計または注記の行です。</translation>
    </message>
    <message>
      <source>Columns of {source}: {pairs}</source>
      <translation>{source} の列の対応: {pairs}</translation>
    </message>
    <message>
      <source>Columns not read: {columns}</source>
      <translation>読み込まない列: {columns}</translation>
    </message>
    <message>
      <source>Row {row} has more cells than the header. Remove the stray separator.</source>
      <translation>{row} 行目のセル数が見出しより多くなっています。余分な区切り文字を削除してください。</translation>
    </message>
    <message>
      <source>No column holds the borehole id. Head one bh_id or 孔番.</source>
      <translation>孔番の列がありません。見出しを 孔番 または bh_id としてください。</translation>
    </message>
    <message>
      <source>A sounding needs the load and the half-turns. Head two columns Wsw and 半回転数.</source>
      <translation>スクリューウエイト貫入試験には荷重と半回転数が必要です。Wsw と 半回転数 の列を設けてください。</translation>
    </message>
    <message>
      <source>Below {depth:g} m the rod's friction inflates a sounding's N.</source>
      <translation>深さ {depth:g} m より下では、ロッドの摩擦のため換算 N 値が過大になります。</translation>
    </message>
    <message>
      <source>The load {value} is not between 0 and 1 kN. Check its unit.</source>
      <translation>荷重 {value} が 0～1 kN の範囲にありません。単位を確認してください。</translation>
    </message>
    <message>
      <source>The table has a header but no rows.</source>
      <translation>表に見出しはありますが、データの行がありません。</translation>
    </message>
    <message>
      <source>Sheets without a borehole table: {sheets}</source>
      <translation>ボーリングの表がないシート: {sheets}</translation>
    </message>
    <message>
      <source>No table has the column "{value}" that a correction names.</source>
      <translation>列の指定にある「{value}」という列は、どの表にもありません。</translation>
    </message>
    <message>
      <source>Column corrections</source>
      <translation>列の指定</translation>
    </message>
    <message>
      <source>The columns to the right of "{value}" have no header. Give them one, or say what they hold under Column corrections.</source>
      <translation>「{value}」の右の列に見出しがありません。見出しを付けるか、「列の指定」で内容を指定してください。</translation>
    </message>
    <message>
      <source>(the depths in the header)</source>
      <translation>（見出しの深度）</translation>
    </message>
    <message>
      <source>The columns headed only by depths do not say what they hold. Check that they are N values.</source>
      <translation>深度だけの見出しの列は、内容が書かれていません。N 値でよいか確認してください。</translation>
    </message>
    <message>
      <source>No borehole log in the same job matches the samples of: {names}</source>
      <translation>次の試料に対応する柱状図が同じ業務の中にありません: {names}</translation>
    </message>
    <message>
      <source>The grain fractions of the sample at {depth:g} m do not total 100%.</source>
      <translation>深度 {depth:g} m の試料の粒度組成が合計 100% になりません。</translation>
    </message>
    <message>
      <source>The same log is in {source}.</source>
      <translation>同じ柱状図が {source} にもあります。</translation>
    </message>
    <message>
      <source>The log has neither strata nor penetration tests.</source>
      <translation>この柱状図には地層も標準貫入試験もありません。</translation>
    </message>
    <message>
      <source>The longitude or latitude is missing or unreadable. Fill in degrees, minutes and seconds.</source>
      <translation>経度または緯度が空欄か、読み取れません。度・分・秒を入力してください。</translation>
    </message>
    <message>
      <source>Moved from the Tokyo datum</source>
      <translation>日本測地系から変換</translation>
    </message>
    <message>
      <source>The datum is not stated. If it is Tokyo, the borehole is about 450 m off.</source>
      <translation>測地系の記載がありません。日本測地系であれば位置が約 450 m ずれます。</translation>
    </message>
    <message>
      <source>The borehole is logged as inclined by {angle:g}°.</source>
      <translation>掘進角度が {angle:g}° と記録されています。</translation>
    </message>
    <message>
      <source>The stratum {name} has no thickness.</source>
      <translation>地層「{name}」に層厚がありません。</translation>
    </message>
    <message>
      <source>The stratum {name} has no readable bottom depth. Fill it in.</source>
      <translation>地層「{name}」の下端深度を読み取れません。入力してください。</translation>
    </message>
    <message>
      <source>Two tests start at {depth:g} m.</source>
      <translation>深度 {depth:g} m から始まる試験が 2 つあります。</translation>
    </message>
    <message>
      <source>The test at {depth} m has no readable depth or blow count.</source>
      <translation>深度 {depth} m の試験の深度または打撃回数を読み取れません。</translation>
    </message>
    <message>
      <source>The log has no penetration test.</source>
      <translation>この柱状図には標準貫入試験がありません。</translation>
    </message>
    <message>
      <source>JRA highway bridges 2017</source>
      <translation>道路橋示方書 2017</translation>
    </message>
    <message>
      <source>JRA highway bridges 1996-2012</source>
      <translation>道路橋示方書 1996～2012</translation>
    </message>
    <message>
      <source>JRA 2012 with Kamei's fines correction</source>
      <translation>道路橋示方書 2012＋亀井ほかの細粒分補正</translation>
    </message>
    <message>
      <source>SI method (Yokohama)</source>
      <translation>SI 値による方法（横浜市）</translation>
    </message>
    <message>
      <source>AIJ building foundations 2019</source>
      <translation>建築基礎構造設計指針 2019</translation>
    </message>
    <message>
      <source>AIJ building foundations 2001</source>
      <translation>建築基礎構造設計指針 2001</translation>
    </message>
    <message>
      <source>Cautious assumptions</source>
      <translation>安全側に仮定</translation>
    </message>
    <message>
      <source>The standard's tables alone</source>
      <translation>基準の表のみによる</translation>
    </message>
    <message>
      <source>Type I (plate boundary)</source>
      <translation>タイプ I（プレート境界型）</translation>
    </message>
    <message>
      <source>Type II (inland)</source>
      <translation>タイプ II（内陸直下型）</translation>
    </message>
    <message>
      <source>Long duration (from magnitude)</source>
      <translation>長継続時間（マグニチュードで補正）</translation>
    </message>
    <message>
      <source>PGA, gal (cm/s²)</source>
      <translation>地表最大加速度 gal (cm/s²)</translation>
    </message>
    <message>
      <source>PGA, m/s²</source>
      <translation>地表最大加速度 m/s²</translation>
    </message>
    <message>
      <source>PGA, g (or seismic coefficient kh)</source>
      <translation>地表最大加速度 g（設計水平震度 kh）</translation>
    </message>
    <message>
      <source>SI value, cm/s</source>
      <translation>SI 値 cm/s</translation>
    </message>
    <message>
      <source>JMA instrumental intensity</source>
      <translation>計測震度</translation>
    </message>
    <message>
      <source>PGV, cm/s</source>
      <translation>地表最大速度 cm/s</translation>
    </message>
    <message>
      <source>JMA intensity class (5 lower to 7)</source>
      <translation>震度階級（5弱～7）</translation>
    </message>
    <message>
      <source>intensity 5 lower</source>
      <translation>震度5弱</translation>
    </message>
    <message>
      <source>intensity 5 upper</source>
      <translation>震度5強</translation>
    </message>
    <message>
      <source>intensity 6 lower</source>
      <translation>震度6弱</translation>
    </message>
    <message>
      <source>intensity 6 upper</source>
      <translation>震度6強</translation>
    </message>
    <message>
      <source>intensity 7</source>
      <translation>震度7</translation>
    </message>
    <message>
      <source>JRA level 1</source>
      <translation>道路橋示方書 レベル 1</translation>
    </message>
    <message>
      <source>JRA level 2, type I</source>
      <translation>道路橋示方書 レベル 2 タイプ I</translation>
    </message>
    <message>
      <source>JRA level 2, type II</source>
      <translation>道路橋示方書 レベル 2 タイプ II</translation>
    </message>
    <message>
      <source>Inland (crustal)</source>
      <translation>内陸（地殻内）地震</translation>
    </message>
    <message>
      <source>Plate boundary</source>
      <translation>プレート境界地震</translation>
    </message>
    <message>
      <source>Within the slab</source>
      <translation>スラブ内地震</translation>
    </message>
    <message>
      <source>Kriged from the nearest boreholes</source>
      <translation>周辺のボーリングから推定（クリギング）</translation>
    </message>
    <message>
      <source>Representative borehole</source>
      <translation>代表ボーリング</translation>
    </message>
    <message>
      <source>Iwasaki</source>
      <translation>岩崎ほか</translation>
    </message>
    <message>
      <source>Funabashi City</source>
      <translation>船橋市</translation>
    </message>
    <message>
      <source>Yokohama City</source>
      <translation>横浜市</translation>
    </message>
    <message>
      <source>Chiba Prefecture</source>
      <translation>千葉県</translation>
    </message>
    <message>
      <source>Assessed</source>
      <translation>判定済み</translation>
    </message>
    <message>
      <source>No layer to assess</source>
      <translation>判定対象外</translation>
    </message>
    <message>
      <source>Outside the study area</source>
      <translation>対象区域外</translation>
    </message>
    <message>
      <source>No data</source>
      <translation>データなし</translation>
    </message>
    <message>
      <source>Sea or lake</source>
      <translation>海・湖沼</translation>
    </message>
    <message>
      <source>Mountain, hill or terrace</source>
      <translation>山地・丘陵・台地</translation>
    </message>
    <message>
      <source>Lowland</source>
      <translation>低地</translation>
    </message>
    <message>
      <source>Reclaimed land</source>
      <translation>埋立地</translation>
    </message>
    <message>
      <source>Valley fill</source>
      <translation>谷埋め盛土</translation>
    </message>
    <message>
      <source>No tendency</source>
      <translation>地形による液状化傾向: 無</translation>
    </message>
    <message>
      <source>Small tendency</source>
      <translation>地形による液状化傾向: 小</translation>
    </message>
    <message>
      <source>Large tendency</source>
      <translation>地形による液状化傾向: 大</translation>
    </message>
    <message>
      <source>Very large tendency</source>
      <translation>地形による液状化傾向: 極大</translation>
    </message>
    <message>
      <source>Below 20 m</source>
      <translation>深度 20 m 以深</translation>
    </message>
    <message>
      <source>Above the water table</source>
      <translation>地下水位より上</translation>
    </message>
    <message>
      <source>Water table below 10 m</source>
      <translation>地下水位が 10 m より深い</translation>
    </message>
    <message>
      <source>Not sandy soil</source>
      <translation>砂質土でない</translation>
    </message>
    <message>
      <source>Rock or pavement</source>
      <translation>岩盤・舗装</translation>
    </message>
    <message>
      <source>FC over 35%</source>
      <translation>FC が 35% 超</translation>
    </message>
    <message>
      <source>FC over 35%, Ip not measured</source>
      <translation>FC が 35% 超、Ip は未測定</translation>
    </message>
    <message>
      <source>FC over 35% and Ip over 15</source>
      <translation>FC が 35% 超かつ Ip が 15 超</translation>
    </message>
    <message>
      <source>D50 over 10 mm or D10 over 1 mm</source>
      <translation>D50 が 10 mm 超、または D10 が 1 mm 超</translation>
    </message>
    <message>
      <source>Pleistocene or older</source>
      <translation>更新世以前（洪積層）</translation>
    </message>
    <message>
      <source>No N value</source>
      <translation>N 値なし</translation>
    </message>
    <message>
      <source>No shaking value</source>
      <translation>地震動の値なし</translation>
    </message>
    <message>
      <source>Cavity</source>
      <translation>空洞</translation>
    </message>
    <message>
      <source>Steep ground</source>
      <translation>急傾斜地</translation>
    </message>
    <message>
      <source>Old pond, marsh or channel</source>
      <translation>旧池沼・旧河道</translation>
    </message>
    <message>
      <source>Improved ground</source>
      <translation>地盤改良済み</translation>
    </message>
    <message>
      <source>Pond</source>
      <translation>池</translation>
    </message>
    <message>
      <source>Marsh</source>
      <translation>沼・湿地</translation>
    </message>
    <message>
      <source>Old channel</source>
      <translation>旧河道</translation>
    </message>
    <message>
      <source>Certain</source>
      <translation>確実</translation>
    </message>
    <message>
      <source>Probable</source>
      <translation>ほぼ確実</translation>
    </message>
    <message>
      <source>To be checked</source>
      <translation>要確認</translation>
    </message>
    <message>
      <source>None</source>
      <translation>なし</translation>
    </message>
    <message>
      <source>Slight</source>
      <translation>軽微</translation>
    </message>
    <message>
      <source>Small</source>
      <translation>小</translation>
    </message>
    <message>
      <source>Medium</source>
      <translation>中</translation>
    </message>
    <message>
      <source>Large</source>
      <translation>大</translation>
    </message>
    <message>
      <source>Very large</source>
      <translation>甚大</translation>
    </message>
    <message>
      <source>Marked damage is unlikely</source>
      <translation>顕著な被害の可能性が低い</translation>
    </message>
    <message>
      <source>Marked damage is fairly unlikely</source>
      <translation>顕著な被害の可能性が比較的低い</translation>
    </message>
    <message>
      <source>Marked damage is likely</source>
      <translation>顕著な被害の可能性が高い</translation>
    </message>
    <message>
      <source>Less than half destroyed</source>
      <translation>半壊に至らない</translation>
    </message>
    <message>
      <source>Half destroyed</source>
      <translation>半壊</translation>
    </message>
    <message>
      <source>Largely destroyed</source>
      <translation>大規模半壊</translation>
    </message>
    <message>
      <source>Destroyed</source>
      <translation>全壊</translation>
    </message>
    <message>
      <source>An improvement keeps the tilt within the limit</source>
      <translation>傾斜を抑えられる改良厚あり</translation>
    </message>
    <message>
      <source>No improvement up to 3 m is enough</source>
      <translation>改良厚 3 m でも不足</translation>
    </message>
    <message>
      <source>Cannot be determined</source>
      <translation>判定できない</translation>
    </message>
    <message>
      <source>High danger of collapse</source>
      <translation>崩壊の危険度が高い</translation>
    </message>
    <message>
      <source>Rather high danger of collapse</source>
      <translation>崩壊の危険度がやや高い</translation>
    </message>
    <message>
      <source>Low danger of collapse</source>
      <translation>崩壊の危険度が低い</translation>
    </message>
    <message>
      <source>Within 50 m of a quay</source>
      <translation>護岸から 50 m 以内</translation>
    </message>
    <message>
      <source>50 to 100 m from a quay</source>
      <translation>護岸から 50～100 m</translation>
    </message>
    <message>
      <source>Inland</source>
      <translation>内陸部</translation>
    </message>
    <message>
      <source>Fill</source>
      <translation>盛土・埋土</translation>
    </message>
    <message>
      <source>Holocene</source>
      <translation>完新世（沖積層）</translation>
    </message>
    <message>
      <source>Not used</source>
      <translation>不採用</translation>
    </message>
    <message>
      <source>Please check</source>
      <translation>要確認</translation>
    </message>
    <message>
      <source>For the record</source>
      <translation>参考</translation>
    </message>
    <message>
      <source>Corrected</source>
      <translation>修正</translation>
    </message>
    <message>
      <source>Short borehole: a lower bound</source>
      <translation>掘進長不足（下限値）</translation>
    </message>
    <message>
      <source>Water level assumed</source>
      <translation>地下水位は仮定値</translation>
    </message>
    <message>
      <source>N borrowed from a nearby test</source>
      <translation>N 値は上下の値で代用</translation>
    </message>
    <message>
      <source>Unknown soil taken as sand</source>
      <translation>不明な土質を砂とみなす</translation>
    </message>
    <message>
      <source>Gap in the log or its tests: a lower bound</source>
      <translation>柱状図または試験に欠けた区間あり（下限値）</translation>
    </message>
    <message>
      <source>The log cannot be used</source>
      <translation>柱状図を使用できない</translation>
    </message>
    <message>
      <source>Deep part taken from longer boreholes</source>
      <translation>深部は周辺の深い孔で補完</translation>
    </message>
    <message>
      <source>On an old pond</source>
      <translation>旧池沼の上</translation>
    </message>
    <message>
      <source>Outside the model's range</source>
      <translation>モデルの適用範囲外</translation>
    </message>
    <message>
      <source>An input value is missing or impossible</source>
      <translation>入力値が空欄または不正</translation>
    </message>
    <message>
      <source>The cell's class is raised to that of a borehole</source>
      <translation>メッシュの区分をボーリングに合わせて引き上げ</translation>
    </message>
    <message>
      <source>Its cell is of a higher class than this spot</source>
      <translation>メッシュの区分のほうが高い</translation>
    </message>
    <message>
      <source>Borehole on a levee or embankment</source>
      <translation>堤防・盛土上のボーリング</translation>
    </message>
    <message>
      <source>Thick bed with no test: its N is a guess</source>
      <translation>試験のない厚い層あり（N値は推測）</translation>
    </message>
    <message>
      <source>Water level suspiciously deep</source>
      <translation>地下水位が不自然に深い</translation>
    </message>
    <message>
      <source>Estimated from distant boreholes</source>
      <translation>遠方のボーリングから推定</translation>
    </message>
    <message>
      <source>The landform liquefies very readily, though the boreholes do not show it</source>
      <translation>ボーリングでは低いが、地形による傾向は極大</translation>
    </message>
    <message>
      <source>Level ground: flow is possible, its size unknown</source>
      <translation>平坦地（流動量は不明）</translation>
    </message>
    <message>
      <source>A thick layer multiplies the model's settlement</source>
      <translation>厚い層の項で沈下量が割り増されている</translation>
    </message>
    <message>
      <source>Footing under 5 m wide</source>
      <translation>基礎幅が 5 m 未満</translation>
    </message>
    <message>
      <source>Sinks deeper than it would float</source>
      <translation>浮力とつり合う深さを超えるめり込み</translation>
    </message>
    <message>
      <source>Near the onset: a little less shaking gives far less</source>
      <translation>液状化の境目（揺れが少し弱いと大幅に減る）</translation>
    </message>
    <message>
      <source>CAV held at the end of its equation's range</source>
      <translation>CAV は式の適用範囲の端の値</translation>
    </message>
    <message>
      <source>Number of storeys assumed</source>
      <translation>階数は仮定値</translation>
    </message>
    <message>
      <source>Screw-weight sounding: N is converted, and the soil is a guess</source>
      <translation>スクリューウエイト貫入試験（N 値は換算、土質は推定）</translation>
    </message>
    <message>
      <source>N value</source>
      <translation>N 値</translation>
    </message>
    <message>
      <source>Unit weight</source>
      <translation>単位体積重量</translation>
    </message>
    <message>
      <source>Nothing lies within {distance:,.0f} m of a usable borehole. Check that the layers overlap and that their CRS is right, or raise the maximum distance.</source>
      <translation>使えるボーリングから {distance:,.0f} m 以内に対象がありません。レイヤが重なっているか、座標参照系が正しいかを確認するか、最大距離を大きくしてください。</translation>
    </message>
    <message>
      <source>{layer} is not the right kind of LiqMap result: it lacks the fields {fields}. Choose the layer that the step before made.</source>
      <translation>{layer} は、この処理に使える LiqMap の結果ではありません（フィールド {fields} がありません）。前の手順で作ったレイヤを選んでください。</translation>
    </message>
    <message>
      <source>{path} cannot be written ({reason}). Check that the disk has room, that the folder is not read-only, and that no other program has the file open.</source>
      <translation>{path} に書き込めません（{reason}）。ディスクの空き、フォルダが読み取り専用でないこと、ほかのプログラムがファイルを開いていないことを確認してください。</translation>
    </message>
    <message>
      <source>The water lies {slope:.2f} m deeper for each metre of higher ground.</source>
      <translation>地盤が 1 m 高くなるごとに、地下水位を {slope:.2f} m 深くします。</translation>
    </message>
    <message>
      <source>No borehole can be assessed: each lacks N values or was left out as short. Check the field n.</source>
      <translation>判定できるボーリングがありません。いずれも N 値がないか、掘進長不足で除外されています。N 値のフィールドを確認してください。</translation>
    </message>
    <message>
      <source>{count:,} boreholes are not used: they lack N values or were left out as short.</source>
      <translation>ボーリング {count:,} 本は、N 値がないか掘進長不足で除外したため使いません。</translation>
    </message>
    <message>
      <source>{count:,} boreholes stand on a levee or embankment. Between boreholes, they are read from the surrounding ground down.</source>
      <translation>{count:,} 本のボーリングは堤防・盛土の上にあります。ボーリング間の推定では、周辺の地盤面より下の部分を使います。</translation>
    </message>
    <message>
      <source>The collar height of these boreholes is far off their neighbours', and is not used: {ids}</source>
      <translation>次のボーリングは孔口標高が周辺と大きく異なるため、その標高を使いません: {ids}</translation>
    </message>
    <message>
      <source>The water level of these boreholes is suspiciously deep. Between boreholes, their neighbours' is used where they have any: {ids}</source>
      <translation>次のボーリングは地下水位が不自然に深いため、ボーリング間の推定では周辺の水位を使います（周辺にボーリングがある場合）: {ids}</translation>
    </message>
    <message>
      <source>No borehole in the area has a water level. Fill in gwl_m, or check the lowland polygons.</source>
      <translation>範囲内に孔内水位のあるボーリングがありません。gwl_m を入力するか、低地のポリゴンを確認してください。</translation>
    </message>
    <message>
      <source>{count:,} boreholes with a water level are used.</source>
      <translation>孔内水位のあるボーリング {count:,} 本を使います。</translation>
    </message>
    <message>
      <source>{count:,} boreholes lie outside the mesh, so they have no zone and are not used.</source>
      <translation>ボーリング {count:,} 本はメッシュの外にあり、地形区分が決まらないため使いません。</translation>
    </message>
    <message>
      <source>The study area overlaps no cell. Check its CRS, or leave it out.</source>
      <translation>対象区域がどのメッシュとも重なりません。座標参照系を確認するか、指定を外してください。</translation>
    </message>
    <message>
      <source>The ground height</source>
      <translation>地盤標高</translation>
    </message>
    <message>
      <source>The water-depth field is empty or negative. Give depths below the ground as positive metres.</source>
      <translation>地下水位のフィールドが空欄か負の値です。地表からの深さを正の値（m）で入れてください。</translation>
    </message>
    <message>
      <source>{count:,} cells have no water depth and use their boreholes' own.</source>
      <translation>{count:,} メッシュには地下水位がないため、各ボーリングの孔内水位を使います。</translation>
    </message>
    <message>
      <source>The landform field holds no JCODE or known name: {values}. Choose another field, or give your own table of landforms.</source>
      <translation>微地形のフィールドに JCODE も既知の地形名もありません: {values}。別のフィールドを選ぶか、独自の微地形表を指定してください。</translation>
    </message>
    <message>
      <source>These landforms are not known, and are assessed from the lowland's boreholes within the maximum distance. Your own table of landforms can say what they are: {values}</source>
      <translation>次の地形名は分類できないため、近くの低地のボーリングで判定します。独自の微地形表で分類を指定できます: {values}</translation>
    </message>
    <message>
      <source>{column} must be 0, 1, 2 or 3.</source>
      <translation>{column} は 0、1、2、3 のいずれかにしてください。</translation>
    </message>
    <message>
      <source>group must be one of: {groups}</source>
      <translation>group は次のいずれかにしてください: {groups}</translation>
    </message>
    <message>
      <source>This landform is listed twice. Keep one row.</source>
      <translation>同じ地形が重複しています。1 行だけ残してください。</translation>
    </message>
    <message>
      <source>{count:,} invalid polygons were repaired.</source>
      <translation>不正なポリゴン {count:,} 件を修復しました。</translation>
    </message>
    <message>
      <source>{count:,} pond or improved-ground features have no area and force nothing.</source>
      <translation>旧池沼・地盤改良の地物 {count:,} 件は面積がないため、区分に反映されません。</translation>
    </message>
    <message>
      <source>No pond or improved ground overlaps the cells. Check the layers' CRS.</source>
      <translation>メッシュと重なる旧池沼・地盤改良範囲がありません。レイヤの座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>Forced cells: {ponds:,} old pond, {improved:,} improved ground.</source>
      <translation>区分を補正したメッシュ: 旧池沼 {ponds:,}、地盤改良済み {improved:,}。</translation>
    </message>
    <message>
      <source>The earlier result's improved ground is not kept. Give it again to lower those cells.</source>
      <translation>前の結果の地盤改良は引き継ぎません。区分を下げるには、もう一度指定してください。</translation>
    </message>
    <message>
      <source>{count:,} places stay on the old ponds of the earlier result. Give the pond layer to use its exact outlines, or to change them.</source>
      <translation>{count:,} か所で前の結果の旧池沼を引き継ぎました。正確な輪郭を使う場合や変更する場合は、旧池沼のレイヤを指定してください。</translation>
    </message>
    <message>
      <source>These kinds are not understood, and are taken as ponds: {kinds}</source>
      <translation>次の種別は解釈できないため、旧池沼として扱います: {kinds}</translation>
    </message>
    <message>
      <source>These kinds are not understood as finished improvement, and lower no class: {kinds}. Where the work is done, enter 地盤改良 or improved.</source>
      <translation>次の種別は施工済みの地盤改良と解釈できないため、区分を下げません: {kinds}。施工済みであれば「地盤改良」または improved と入力してください。</translation>
    </message>
    <message>
      <source>An estimate needs at least one borehole, and a maximum distance of 0 or more.</source>
      <translation>推定に使うボーリングは 1 本以上、最大距離は 0 以上にしてください。</translation>
    </message>
    <message>
      <source>{name} holds heights that no ground has, which are taken as no data: {values}</source>
      <translation>{name} に標高としてあり得ない値があるため、データなしとして扱います: {values}</translation>
    </message>
    <message>
      <source>Borehole id</source>
      <translation>孔番</translation>
    </message>
    <message>
      <source>Name as logged</source>
      <translation>ボーリング名</translation>
    </message>
    <message>
      <source>Top (m)</source>
      <translation>上端深度 (m)</translation>
    </message>
    <message>
      <source>Bottom (m)</source>
      <translation>下端深度 (m)</translation>
    </message>
    <message>
      <source>Depth (m)</source>
      <translation>深度 (m)</translation>
    </message>
    <message>
      <source>Soil name</source>
      <translation>土質名</translation>
    </message>
    <message>
      <source>Fines content FC (%)</source>
      <translation>細粒分含有率 FC (%)</translation>
    </message>
    <message>
      <source>Mean grain size D50 (mm)</source>
      <translation>平均粒径 D50 (mm)</translation>
    </message>
    <message>
      <source>10% grain size D10 (mm)</source>
      <translation>10% 粒径 D10 (mm)</translation>
    </message>
    <message>
      <source>Plasticity index Ip</source>
      <translation>塑性指数 Ip</translation>
    </message>
    <message>
      <source>Unit weight (kN/m³)</source>
      <translation>単位体積重量 (kN/m³)</translation>
    </message>
    <message>
      <source>Clay fraction (%)</source>
      <translation>粘土分含有率 (%)</translation>
    </message>
    <message>
      <source>Geological age</source>
      <translation>地質時代</translation>
    </message>
    <message>
      <source>Water depth (m)</source>
      <translation>地下水位 (GL-m)</translation>
    </message>
    <message>
      <source>Collar height (m)</source>
      <translation>孔口標高 (m)</translation>
    </message>
    <message>
      <source>Water depth is interpolated</source>
      <translation>地下水位は補間値</translation>
    </message>
    <message>
      <source>Notes</source>
      <translation>備考</translation>
    </message>
    <message>
      <source>From a screw-weight sounding</source>
      <translation>スクリューウエイト貫入試験による</translation>
    </message>
    <message>
      <source>Source</source>
      <translation>読み込み元</translation>
    </message>
    <message>
      <source>Row</source>
      <translation>行</translation>
    </message>
    <message>
      <source>Longitude</source>
      <translation>経度</translation>
    </message>
    <message>
      <source>Latitude</source>
      <translation>緯度</translation>
    </message>
    <message>
      <source>Cause</source>
      <translation>原因</translation>
    </message>
    <message>
      <source>What was done</source>
      <translation>処置</translation>
    </message>
    <message>
      <source>Severity</source>
      <translation>重要度</translation>
    </message>
    <message>
      <source>The value that caused the problem</source>
      <translation>問題の値</translation>
    </message>
    <message>
      <source>Review</source>
      <translation>見直し</translation>
    </message>
    <message>
      <source>What was corrected</source>
      <translation>修正した項目</translation>
    </message>
    <message>
      <source>As imported</source>
      <translation>修正前</translation>
    </message>
    <message>
      <source>As corrected</source>
      <translation>修正後</translation>
    </message>
    <message>
      <source>Reason</source>
      <translation>理由</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>日付</translation>
    </message>
    <message>
      <source>The borehole was found again</source>
      <translation>該当する孔を特定できた</translation>
    </message>
    <message>
      <source>Area of influence of the borehole (km²)</source>
      <translation>この孔が受け持つ面積 (km²)</translation>
    </message>
    <message>
      <source>Mesh code</source>
      <translation>メッシュコード</translation>
    </message>
    <message>
      <source>Landform</source>
      <translation>微地形区分</translation>
    </message>
    <message>
      <source>Landform group</source>
      <translation>地形の大区分</translation>
    </message>
    <message>
      <source>Tendency of the landform to liquefy</source>
      <translation>地形による液状化傾向</translation>
    </message>
    <message>
      <source>Median PGV at the surface (cm/s)</source>
      <translation>地表最大速度の中央値 (cm/s)</translation>
    </message>
    <message>
      <source>Instrumental intensity</source>
      <translation>計測震度</translation>
    </message>
    <message>
      <source>Shortest distance to the fault (km)</source>
      <translation>断層最短距離 (km)</translation>
    </message>
    <message>
      <source>Length of the borehole (m)</source>
      <translation>掘進長 (m)</translation>
    </message>
    <message>
      <source>Water depth used (m)</source>
      <translation>計算水位 (GL-m)</translation>
    </message>
    <message>
      <source>Height of the embankment (m)</source>
      <translation>周辺地盤からの盛土高 (m)</translation>
    </message>
    <message>
      <source>Characteristic period TG (s)</source>
      <translation>地盤の特性値 TG (s)</translation>
    </message>
    <message>
      <source>Ground type</source>
      <translation>地盤種別</translation>
    </message>
    <message>
      <source>Ground type I</source>
      <translation>I 種地盤</translation>
    </message>
    <message>
      <source>Ground type II</source>
      <translation>II 種地盤</translation>
    </message>
    <message>
      <source>Ground type III</source>
      <translation>III 種地盤</translation>
    </message>
    <message>
      <source>Shaking used</source>
      <translation>地震動</translation>
    </message>
    <message>
      <source>PL value</source>
      <translation>PL 値</translation>
    </message>
    <message>
      <source>Ground settlement (cm)</source>
      <translation>地盤沈下量 (cm)</translation>
    </message>
    <message>
      <source>Risk class (0-3)</source>
      <translation>危険度区分 (0-3)</translation>
    </message>
    <message>
      <source>Liquefaction risk</source>
      <translation>液状化危険度</translation>
    </message>
    <message>
      <source>Risk class before overrides</source>
      <translation>補正前の危険度区分</translation>
    </message>
    <message>
      <source>Forced by</source>
      <translation>区分の補正理由</translation>
    </message>
    <message>
      <source>Status</source>
      <translation>判定状況</translation>
    </message>
    <message>
      <source>Warnings</source>
      <translation>注意事項</translation>
    </message>
    <message>
      <source>Crust thickness H1 (m)</source>
      <translation>非液状化層厚 H1 (m)</translation>
    </message>
    <message>
      <source>Liquefied thickness H2 (m)</source>
      <translation>液状化層厚 H2 (m)</translation>
    </message>
    <message>
      <source>Housing-lot rank</source>
      <translation>宅地の判定ランク</translation>
    </message>
    <message>
      <source>Housing-lot rank before overrides</source>
      <translation>補正前の宅地の判定ランク</translation>
    </message>
    <message>
      <source>Surface damage (Ishihara)</source>
      <translation>地表の被害（石原）</translation>
    </message>
    <message>
      <source>Not expected</source>
      <translation>生じない見込み</translation>
    </message>
    <message>
      <source>Expected</source>
      <translation>生じる見込み</translation>
    </message>
    <message>
      <source>Nearest borehole</source>
      <translation>最寄りのボーリング</translation>
    </message>
    <message>
      <source>Distance to the nearest borehole (m)</source>
      <translation>最寄りのボーリングまでの距離 (m)</translation>
    </message>
    <message>
      <source>Standard error of PL</source>
      <translation>PL 値の標準誤差</translation>
    </message>
    <message>
      <source>90th percentile of PL</source>
      <translation>PL 値の 90 パーセンタイル</translation>
    </message>
    <message>
      <source>Chance that PL is over 15</source>
      <translation>PL 値が 15 を超える確率</translation>
    </message>
    <message>
      <source>Chance that PL is over 5</source>
      <translation>PL 値が 5 を超える確率</translation>
    </message>
    <message>
      <source>PL of the worst borehole in the cell</source>
      <translation>メッシュ内の孔の最大 PL 値</translation>
    </message>
    <message>
      <source>On an old pond, improved or not</source>
      <translation>旧池沼の有無（地盤改良済みを含む）</translation>
    </message>
    <message>
      <source>Coarse cells averaged</source>
      <translation>平均した粗いメッシュの数</translation>
    </message>
    <message>
      <source>Risk class in the other map</source>
      <translation>比較先の危険度区分</translation>
    </message>
    <message>
      <source>Classes above the other map</source>
      <translation>比較先との区分の差</translation>
    </message>
    <message>
      <source>PL in the other map</source>
      <translation>比較先の PL 値</translation>
    </message>
    <message>
      <source>PL less that of the other map</source>
      <translation>比較先との PL 値の差</translation>
    </message>
    <message>
      <source>Unit weight above the water (kN/m³)</source>
      <translation>地下水位より上の単位体積重量 (kN/m³)</translation>
    </message>
    <message>
      <source>Total stress (kPa)</source>
      <translation>全上載圧 (kPa)</translation>
    </message>
    <message>
      <source>Effective stress (kPa)</source>
      <translation>有効上載圧 (kPa)</translation>
    </message>
    <message>
      <source>Effective stress when tested (kPa)</source>
      <translation>試験時の有効上載圧 (kPa)</translation>
    </message>
    <message>
      <source>Normalised N value N1</source>
      <translation>換算 N 値 N1</translation>
    </message>
    <message>
      <source>Corrected N value Na</source>
      <translation>補正 N 値 Na</translation>
    </message>
    <message>
      <source>Cyclic triaxial strength ratio RL</source>
      <translation>繰返し三軸強度比 RL</translation>
    </message>
    <message>
      <source>Motion factor cw</source>
      <translation>地震動特性による補正係数 cw</translation>
    </message>
    <message>
      <source>Dynamic shear strength ratio R</source>
      <translation>動的せん断強度比 R</translation>
    </message>
    <message>
      <source>Seismic shear stress ratio L</source>
      <translation>地震時せん断応力比 L</translation>
    </message>
    <message>
      <source>Liquefaction resistance factor FL</source>
      <translation>液状化抵抗率 FL</translation>
    </message>
    <message>
      <source>Contribution to PL</source>
      <translation>PL 値の増分</translation>
    </message>
    <message>
      <source>Cyclic shear strain (%)</source>
      <translation>繰返しせん断ひずみ (%)</translation>
    </message>
    <message>
      <source>Why not assessed</source>
      <translation>判定しない理由</translation>
    </message>
    <message>
      <source>Assumed values</source>
      <translation>仮定した値</translation>
    </message>
    <message>
      <source>Top of the whole interval (m)</source>
      <translation>区間全体の上端深度 (m)</translation>
    </message>
    <message>
      <source>Bottom of the whole interval (m)</source>
      <translation>区間全体の下端深度 (m)</translation>
    </message>
    <message>
      <source>Estimated PL to the borehole's depth</source>
      <translation>推定 PL 値（孔の深さまで）</translation>
    </message>
    <message>
      <source>Estimated PL to 20 m</source>
      <translation>推定 PL 値（20 m まで）</translation>
    </message>
    <message>
      <source>Priority</source>
      <translation>優先順位</translation>
    </message>
    <message>
      <source>Doubt about the class</source>
      <translation>区分の不確かさ</translation>
    </message>
    <message>
      <source>Share of all doubt addressed</source>
      <translation>全体の不確かさに占める割合</translation>
    </message>
    <message>
      <source>Kind</source>
      <translation>種別</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>名称</translation>
    </message>
    <message>
      <source>Source map</source>
      <translation>判読した地図</translation>
    </message>
    <message>
      <source>Era</source>
      <translation>年代</translation>
    </message>
    <message>
      <source>Confidence</source>
      <translation>確からしさ</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>メモ</translation>
    </message>
    <message>
      <source>Expected liquefied thickness (m)</source>
      <translation>液状化層厚の期待値 (m)</translation>
    </message>
    <message>
      <source>Expected strongly liquefied thickness (m)</source>
      <translation>強液状化層厚の期待値 (m)</translation>
    </message>
    <message>
      <source>Depth to the strong layer's base, from the boreholes (m)</source>
      <translation>ボーリングによる強液状化層の下面深度 (m)</translation>
    </message>
    <message>
      <source>Elevation of the strong layer's base, from the boreholes (m)</source>
      <translation>ボーリングによる強液状化層の下面標高 (m)</translation>
    </message>
    <message>
      <source>Liquefied thickness by the kriged value (m)</source>
      <translation>クリギング値による液状化層厚 (m)</translation>
    </message>
    <message>
      <source>Strongly liquefied thickness by the kriged value (m)</source>
      <translation>クリギング値による強液状化層厚 (m)</translation>
    </message>
    <message>
      <source>Depth to the top of the strongly liquefied layer (m)</source>
      <translation>強液状化層の上面深度 (m)</translation>
    </message>
    <message>
      <source>Depth to the base of the strongly liquefied layer (m)</source>
      <translation>強液状化層の下面深度 (m)</translation>
    </message>
    <message>
      <source>Elevation of that base (m)</source>
      <translation>強液状化層の下面標高 (m)</translation>
    </message>
    <message>
      <source>Ground height (m)</source>
      <translation>地盤高 (m)</translation>
    </message>
    <message>
      <source>Thickness with data (m)</source>
      <translation>データのある厚さ (m)</translation>
    </message>
    <message>
      <source>Dip of the base (%)</source>
      <translation>下面の勾配 (%)</translation>
    </message>
    <message>
      <source>Azimuth of the dip (°)</source>
      <translation>下面の傾斜方位 (°)</translation>
    </message>
    <message>
      <source>Surface slope (%)</source>
      <translation>地表面勾配 (%)</translation>
    </message>
    <message>
      <source>Azimuth of the surface slope (°)</source>
      <translation>地表面の傾斜方位 (°)</translation>
    </message>
    <message>
      <source>Direction of flow (°)</source>
      <translation>流動方向 (°)</translation>
    </message>
    <message>
      <source>Indicative displacement (m)</source>
      <translation>流動量の目安 (m)</translation>
    </message>
    <message>
      <source>Quay zone</source>
      <translation>護岸からの区分</translation>
    </message>
    <message>
      <source>Width (m)</source>
      <translation>短辺 (m)</translation>
    </message>
    <message>
      <source>Length (m)</source>
      <translation>長辺 (m)</translation>
    </message>
    <message>
      <source>Grade of ground settlement</source>
      <translation>地盤沈下の程度</translation>
    </message>
    <message>
      <source>Penetration (cm)</source>
      <translation>めり込み沈下量 (cm)</translation>
    </message>
    <message>
      <source>Total settlement (cm)</source>
      <translation>総沈下量 (cm)</translation>
    </message>
    <message>
      <source>Total settlement, 16% (cm)</source>
      <translation>総沈下量の 16% 値 (cm)</translation>
    </message>
    <message>
      <source>Total settlement, 84% (cm)</source>
      <translation>総沈下量の 84% 値 (cm)</translation>
    </message>
    <message>
      <source>The model's own median settlement (cm)</source>
      <translation>モデルそのままの沈下量の中央値 (cm)</translation>
    </message>
    <message>
      <source>CAV on rock (cm/s)</source>
      <translation>基盤の CAV (cm/s)</translation>
    </message>
    <message>
      <source>Chance of being half destroyed</source>
      <translation>半壊となる確率</translation>
    </message>
    <message>
      <source>Chance of being largely destroyed</source>
      <translation>大規模半壊となる確率</translation>
    </message>
    <message>
      <source>Chance of being destroyed</source>
      <translation>全壊となる確率</translation>
    </message>
    <message>
      <source>Tilt (0.01 is 1/100)</source>
      <translation>傾斜（0.01 が 1/100）</translation>
    </message>
    <message>
      <source>Tilt, 16%</source>
      <translation>傾斜の 16% 値</translation>
    </message>
    <message>
      <source>Tilt, 84%</source>
      <translation>傾斜の 84% 値</translation>
    </message>
    <message>
      <source>Damage class</source>
      <translation>被害区分</translation>
    </message>
    <message>
      <source>Total settlement, no improvement (cm)</source>
      <translation>総沈下量・改良なし (cm)</translation>
    </message>
    <message>
      <source>Total settlement, 1 m improved (cm)</source>
      <translation>総沈下量・改良厚 1 m (cm)</translation>
    </message>
    <message>
      <source>Total settlement, 2 m improved (cm)</source>
      <translation>総沈下量・改良厚 2 m (cm)</translation>
    </message>
    <message>
      <source>Total settlement, 3 m improved (cm)</source>
      <translation>総沈下量・改良厚 3 m (cm)</translation>
    </message>
    <message>
      <source>Tilt, no improvement</source>
      <translation>傾斜・改良なし</translation>
    </message>
    <message>
      <source>Tilt, 1 m improved</source>
      <translation>傾斜・改良厚 1 m</translation>
    </message>
    <message>
      <source>Tilt, 2 m improved</source>
      <translation>傾斜・改良厚 2 m</translation>
    </message>
    <message>
      <source>Tilt, 3 m improved</source>
      <translation>傾斜・改良厚 3 m</translation>
    </message>
    <message>
      <source>Thinnest improvement that keeps the tilt within the limit (m)</source>
      <translation>傾斜を抑える最小の改良厚 (m)</translation>
    </message>
    <message>
      <source>Outcome of the search</source>
      <translation>改良厚の検討結果</translation>
    </message>
    <message>
      <source>Intensity used</source>
      <translation>判定に用いた震度</translation>
    </message>
    <message>
      <source>Slope rank</source>
      <translation>急傾斜地の危険度ランク</translation>
    </message>
    <message>
      <source>Count</source>
      <translation>件数</translation>
    </message>
    <message>
      <source>Scenario</source>
      <translation>想定地震</translation>
    </message>
    <message>
      <source>District</source>
      <translation>地区</translation>
    </message>
    <message>
      <source>Class code</source>
      <translation>区分コード</translation>
    </message>
    <message>
      <source>Cells</source>
      <translation>メッシュ数</translation>
    </message>
    <message>
      <source>Area (km²)</source>
      <translation>面積 (km²)</translation>
    </message>
    <message>
      <source>Share of the area (%)</source>
      <translation>面積割合 (%)</translation>
    </message>
    <message>
      <source>Buildings, or their weight</source>
      <translation>棟数（または重みの合計）</translation>
    </message>
    <message>
      <source>Expected to be half destroyed</source>
      <translation>半壊の期待数</translation>
    </message>
    <message>
      <source>Expected to be largely destroyed</source>
      <translation>大規模半壊の期待数</translation>
    </message>
    <message>
      <source>Expected to be destroyed</source>
      <translation>全壊の期待数</translation>
    </message>
    <message>
      <source>With no estimate of damage</source>
      <translation>被害を推定できない数</translation>
    </message>
    <message>
      <source>Expected area with PL over 5 (km²)</source>
      <translation>PL 値が 5 を超える面積の期待値 (km²)</translation>
    </message>
    <message>
      <source>Expected area with PL over 15 (km²)</source>
      <translation>PL 値が 15 を超える面積の期待値 (km²)</translation>
    </message>
    <message>
      <source>The text is not UTF-8, UTF-16 or Shift_JIS, or it is cut off. Save the file again as UTF-8.</source>
      <translation>文字コードが UTF-8・UTF-16・Shift_JIS のいずれでもないか、ファイルが途中で切れています。UTF-8 で保存し直してください。</translation>
    </message>
    <message>
      <source>The number of files in the zip</source>
      <translation>zip の中のファイル数</translation>
    </message>
    <message>
      <source>The expanded size in bytes</source>
      <translation>展開後のバイト数</translation>
    </message>
    <message>
      <source>The compression ratio</source>
      <translation>圧縮率</translation>
    </message>
    <message>
      <source>The number of rows</source>
      <translation>行数</translation>
    </message>
    <message>
      <source>The file's size in bytes</source>
      <translation>ファイルのバイト数</translation>
    </message>
    <message>
      <source>The length of a row</source>
      <translation>1 行の長さ</translation>
    </message>
    <message>
      <source>{path} is damaged at line {line}. Correct it, or restore it from a backup.</source>
      <translation>{path} の {line} 行目が壊れています。修正するか、バックアップから戻してください。</translation>
    </message>
    <message>
      <source>{path} is not a file of LiqMap's. Choose another.</source>
      <translation>{path} は LiqMap のファイルではありません。別のファイルを選んでください。</translation>
    </message>
    <message>
      <source>{path} was saved by a newer LiqMap. Update the plugin to open it.</source>
      <translation>{path} は新しい版の LiqMap で保存されています。プラグインを更新してから開いてください。</translation>
    </message>
    <message>
      <source>{what} is over the limit of {limit:,}. Check that this is the right file, or split it.</source>
      <translation>{what}が上限の {limit:,} を超えています。正しいファイルか確認するか、分割してください。</translation>
    </message>
    <message>
      <source>The file declares XML entities, which are never read. Remove the ENTITY declarations.</source>
      <translation>ファイルに XML の実体宣言があります。LiqMap はこれを読み込みません。ENTITY 宣言を削除してください。</translation>
    </message>
    <message>
      <source>{file}, row {row}: {rule}</source>
      <translation>{file} の {row} 行目: {rule}</translation>
    </message>
    <message>
      <source>Fill in {column}.</source>
      <translation>{column} を入力してください。</translation>
    </message>
    <message>
      <source>{column} must be a number from {low:g} to {high:g}.</source>
      <translation>{column} は {low:g} から {high:g} の数値にしてください。</translation>
    </message>
    <message>
      <source>{file} needs a header with the columns {columns}, and rows below it.</source>
      <translation>{file} には、列 {columns} の見出しと、その下のデータ行が必要です。</translation>
    </message>
    <message>
      <source>The row has more cells than the header. Remove the stray separator.</source>
      <translation>セル数が見出しより多くなっています。余分な区切り文字を削除してください。</translation>
    </message>
    <message>
      <source>The number of cells</source>
      <translation>セル数</translation>
    </message>
    <message>
      <source>This is an old or password-protected Excel file that cannot be read here. Save it as xlsx without a password.</source>
      <translation>古い形式かパスワード付きの Excel ファイルで、この環境では読めません。パスワードなしの xlsx で保存し直してください。</translation>
    </message>
    <message>
      <source>The number of XML tags</source>
      <translation>XML のタグの数</translation>
    </message>
    <message>
      <source>The XML is damaged or cut off at line {line}. Get the file again.</source>
      <translation>XML が {line} 行目で壊れているか、途中で切れています。ファイルを入手し直してください。</translation>
    </message>
    <message>
      <source>The nesting depth of the XML</source>
      <translation>XML の入れ子の深さ</translation>
    </message>
    <message>
      <source>A quotation mark is not closed near row {row}. Correct that row.</source>
      <translation>{row} 行目付近で引用符が閉じていません。その行を修正してください。</translation>
    </message>
    <message>
      <source>The number of columns</source>
      <translation>列数</translation>
    </message>
    <message>
      <source>Reading xlsx needs the Python library openpyxl. Install it, or save each sheet as CSV.</source>
      <translation>xlsx の読み込みには Python ライブラリ openpyxl が必要です。インストールするか、各シートを CSV で保存してください。</translation>
    </message>
    <message>
      <source>The workbook has formulas that were never calculated. Open it in Excel and save it.</source>
      <translation>ブックに未計算の数式があります。Excel で開いて上書き保存してください。</translation>
    </message>
    <message>
      <source>The file cannot be read ({reason}). Check that it is whole, has no password and is not locked.</source>
      <translation>ファイルを読み込めません（{reason}）。破損・パスワード・ロックがないか確認してください。</translation>
    </message>
    <message>
      <source>{path} does not exist. Choose the file or folder again.</source>
      <translation>{path} が見つかりません。ファイルまたはフォルダを選び直してください。</translation>
    </message>
    <message>
      <source>The depth of zips within zips</source>
      <translation>zip の入れ子の深さ</translation>
    </message>
    <message>
      <source>The mesh has no polygon. Make one with Create mesh.</source>
      <translation>メッシュにポリゴンがありません。「メッシュを作成」で作成してください。</translation>
    </message>
    <message>
      <source>The cells are too small for so wide an area. Use a coarser mesh or a smaller area.</source>
      <translation>範囲の広さに対してメッシュが細かすぎます。メッシュを粗くするか、範囲を狭くしてください。</translation>
    </message>
    <message>
      <source>The area layer has no polygon. Draw one, or give an extent.</source>
      <translation>範囲のレイヤにポリゴンがありません。ポリゴンを描くか、領域を指定してください。</translation>
    </message>
    <message>
      <source>The extent reaches outside Japan. Check its CRS, or choose a smaller one.</source>
      <translation>領域が日本の外に及んでいます。座標参照系を確認するか、領域を狭くしてください。</translation>
    </message>
    <message>
      <source>That would be {count:,} cells; the limit is {limit:,}. Choose a larger cell or a smaller area.</source>
      <translation>メッシュ数が {count:,} になり、上限の {limit:,} を超えます。メッシュを大きくするか、範囲を狭くしてください。</translation>
    </message>
    <message>
      <source>The section line has no length. Draw it again.</source>
      <translation>断面線に長さがありません。引き直してください。</translation>
    </message>
    <message>
      <source>The boreholes form {count:,} groups far apart. Each has a separate variogram. That of the largest group follows.</source>
      <translation>ボーリングは遠く離れた {count:,} 個のまとまりに分かれています。バリオグラムはまとまりごとに求めます。以下は最大のまとまりのものです。</translation>
    </message>
    <message>
      <source>A manual variogram needs a partial sill and a range above zero. Give both, or leave all three empty.</source>
      <translation>バリオグラムを手動で指定するには、0 より大きいパーシャルシルとレンジが必要です。両方を入力するか、3 つとも空欄にしてください。</translation>
    </message>
    <message>
      <source>nugget {nugget:.3g}, partial sill {sill:.3g}, range {range:,.0f} m</source>
      <translation>ナゲット {nugget:.3g}、パーシャルシル {sill:.3g}、レンジ {range:,.0f} m</translation>
    </message>
    <message>
      <source>Variogram: {parameters}</source>
      <translation>バリオグラム: {parameters}</translation>
    </message>
    <message>
      <source>No variogram could be fitted, because {reason}. A default one is used.</source>
      <translation>{reason}ため、バリオグラムを当てはめられません。既定のバリオグラムを使います。</translation>
    </message>
    <message>
      <source>there are fewer than 10 points</source>
      <translation>点が 10 個に満たない</translation>
    </message>
    <message>
      <source>all values are equal</source>
      <translation>値がすべて等しい</translation>
    </message>
    <message>
      <source>the points lie at too few distances from each other</source>
      <translation>点間距離の種類が少なすぎる</translation>
    </message>
    <message>
      <source>Results: {counts}</source>
      <translation>結果: {counts}</translation>
    </message>
    <message>
      <source>The source does not overlap the mesh. Check both layers and their CRS.</source>
      <translation>参照するデータがメッシュと重なりません。両方のレイヤと座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>{count:,} buildings have no number of storeys (blank, 0 or 9999), and take {storeys:g}.</source>
      <translation>{count:,} 棟は階数が不明（空欄、0、9999）のため、{storeys:g} 階建てとします。</translation>
    </message>
    <message>
      <source>{count:,} buildings have an impossible size, pressure or number of storeys, and get no result.</source>
      <translation>建物 {count:,} 棟は寸法・接地圧・階数のいずれかが不正なため、結果がありません。</translation>
    </message>
    <message>
      <source>The shaking</source>
      <translation>地震動</translation>
    </message>
    <message>
      <source>Enter the distance to the fault, or give a mesh with fault_km from Shaking from a fault. The building model needs it for the earthquake's CAV; or enter that under Advanced.</source>
      <translation>断層までの距離を入力するか、「断層から地震動を推定」で作った fault_km を持つメッシュを選んでください。建物のモデルに必要な CAV の計算に使います。CAV は詳細パラメータで直接入力することもできます。</translation>
    </message>
    <message>
      <source>An earthquake within the slab also needs the depth of its source.</source>
      <translation>スラブ内地震では、震源の深さも入力してください。</translation>
    </message>
    <message>
      <source>No building has a distance to the fault. Enter one, or check the field fault_km.</source>
      <translation>どの建物にも断層までの距離がありません。距離を入力するか、フィールド fault_km を確認してください。</translation>
    </message>
    <message>
      <source>CAV on rock: {low:,.0f} to {high:,.0f} cm/s, for {kind}, M{magnitude:g}, at {near:.3g} to {far:.3g} km (Bullock et al. 2017).</source>
      <translation>基盤の CAV: {low:,.0f}～{high:,.0f} cm/s（{kind}、M{magnitude:g}、距離 {near:.3g}～{far:.3g} km。Bullock et al. 2017）</translation>
    </message>
    <message>
      <source>Bullock's model needs the earthquake's cumulative absolute velocity (CAV) on rock, from {low:,} to {high:,} cm/s. 1 g·s is 980 cm/s.</source>
      <translation>Bullock のモデルには、岩盤での累積絶対速度（CAV）が必要です。{low:,} から {high:,} cm/s の値を入力してください。1 g·s は 980 cm/s です。</translation>
    </message>
    <message>
      <source>This combination is listed twice. Keep one row.</source>
      <translation>同じ組み合わせが 2 回あります。1 行にしてください。</translation>
    </message>
    <message>
      <source>{file} is not a grid. Use the same few values in each column, as the template does.</source>
      <translation>{file} が格子状になっていません。ひな形のように、各列で同じ数種類の値を使ってください。</translation>
    </message>
    <message>
      <source>Each penetration needs one row, and tilt must not fall as penetration grows.</source>
      <translation>めり込み沈下量ごとに 1 行とし、沈下量が増えても傾斜が減らないようにしてください。</translation>
    </message>
    <message>
      <source>{file} is still the empty template. Fill in {column} from your own source.</source>
      <translation>{file} は空のひな形のままです。お手元の資料から {column} を入力してください。</translation>
    </message>
    <message>
      <source>Choose the boreholes. Without any, a landform field still gives the land's tendency.</source>
      <translation>ボーリングを選んでください。ボーリングがない場合は、微地形のフィールドを選ぶと地形による液状化傾向を表示できます。</translation>
    </message>
    <message>
      <source>Classing by pl_p90 needs at least {count} boreholes. Class by PL instead.</source>
      <translation>pl_p90 での区分には {count} 本以上のボーリングが必要です。PL 値で区分してください。</translation>
    </message>
    <message>
      <source>With fewer than {count} boreholes the error cannot be measured: pl_sd, pl_p90, p_high and p_over5 are empty.</source>
      <translation>ボーリングが {count} 本未満のため誤差を評価できません。pl_sd、pl_p90、p_high、p_over5 は空欄になります。</translation>
    </message>
    <message>
      <source>{name} holds only small whole numbers. Say whether they are PL values or classes.</source>
      <translation>{name} には小さな整数しかありません。PL 値か区分の番号かを指定してください。</translation>
    </message>
    <message>
      <source>The classes of {name} cannot be identified from their names: {words}. Give a field of PL values or class numbers.</source>
      <translation>{name} の表現（{words}）からは区分を特定できません。PL 値か区分番号のフィールドを選んでください。</translation>
    </message>
    <message>
      <source>Of the cells that both maps class, {higher:,} are higher, {same:,} the same and {lower:,} lower.</source>
      <translation>両方に区分があるメッシュのうち、高いものは {higher:,}、同じものは {same:,}、低いものは {lower:,} です。</translation>
    </message>
    <message>
      <source>The fine mesh does not overlap the coarse results. Check the layers and their CRS.</source>
      <translation>細かいメッシュが粗いメッシュの結果と重なりません。レイヤと座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>No landform class of the fine mesh is found in the coarse results. Use the same codes in both fields.</source>
      <translation>細かいメッシュの微地形区分が、粗いメッシュの結果に 1 つもありません。両方のフィールドで同じコードを使ってください。</translation>
    </message>
    <message>
      <source>{count:,} cells have no coarse cell of their landform: {names}</source>
      <translation>{count:,} メッシュには、同じ微地形の粗いメッシュがありません: {names}</translation>
    </message>
    <message>
      <source>{count:,} fine cells are raised to a borehole somewhere in their coarse cell. Give the assessed boreholes to raise only the cell that holds it.</source>
      <translation>細かいメッシュ {count:,} 個の区分を、元のメッシュ内にあるボーリングに合わせて引き上げました。判定に使ったボーリングを指定すると、孔のあるメッシュだけを引き上げます。</translation>
    </message>
    <message>
      <source>No cell is in doubt, or every weight is zero. There is nothing to suggest.</source>
      <translation>区分が不確かなメッシュがないか、重みがすべて 0 です。提案できる地点はありません。</translation>
    </message>
    <message>
      <source>Only {count:,} sites fit at this spacing.</source>
      <translation>この間隔では {count:,} 地点しか置けません。</translation>
    </message>
    <message>
      <source>The weight field has negative values. Use a count or an amount, such as houses.</source>
      <translation>重みのフィールドに負の値があります。建物棟数などの数量を使ってください。</translation>
    </message>
    <message>
      <source>{count:,} weights are empty, and count as 0.</source>
      <translation>{count:,} 件の重みが空欄のため、0 として数えます。</translation>
    </message>
    <message>
      <source>The columns {columns} could each be the mesh code. Give the name of one.</source>
      <translation>列 {columns} のどれがメッシュコードか決められません。列名を指定してください。</translation>
    </message>
    <message>
      <source>{file} has no column of mesh codes of 8 to 12 digits. Head it mesh_code or メッシュコード, or give its name. If Excel turned the codes into 5.3E+09, export them again as text.</source>
      <translation>{file} に 8～12 桁のメッシュコードの列がありません。見出しを メッシュコード または mesh_code とするか、列名を指定してください。Excel でコードが 5.3E+09 のように変わった場合は、文字列として書き出し直してください。</translation>
    </message>
    <message>
      <source>The archive holds several tables: {names}. Enter the name of one.</source>
      <translation>圧縮ファイルに複数の表があります: {names}。使う表の名前を入力してください。</translation>
    </message>
    <message>
      <source>The worksheet {first} is used. To use another, enter its name: {others}</source>
      <translation>シート「{first}」を使います。ほかのシートを使うには、その名前を入力してください: {others}</translation>
    </message>
    <message>
      <source>No table is called {name}. Choose from: {names}</source>
      <translation>「{name}」という表はありません。次から選んでください: {names}</translation>
    </message>
    <message>
      <source>Two columns are named {name}. Rename one.</source>
      <translation>「{name}」という列が 2 つあります。一方の名前を変えてください。</translation>
    </message>
    <message>
      <source>In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value.</source>
      <translation>J-SHIS の表の SI と AVE_SI は計測震度です。単位は SI 値ではなく計測震度を選んでください。</translation>
    </message>
    <message>
      <source>{count:,} rows have no mesh code and are left out: rows {rows}</source>
      <translation>メッシュコードのない {count:,} 行を除外しました。行番号: {rows}</translation>
    </message>
    <message>
      <source>The mesh codes differ in length or datum. Put each kind in a file of its own.</source>
      <translation>メッシュコードの桁数または測地系がそろっていません。種類ごとにファイルを分けてください。</translation>
    </message>
    <message>
      <source>A {size} code has {digits} digits, but the table's have {found}.</source>
      <translation>{size} メッシュのコードは {digits} 桁ですが、表のコードは {found} 桁です。</translation>
    </message>
    <message>
      <source>These 10-digit codes could be 250 m or 100 m squares. Choose the table's mesh size.</source>
      <translation>この 10 桁のコードは 250 m メッシュとも 100 m メッシュとも読めます。表のメッシュサイズを選んでください。</translation>
    </message>
    <message>
      <source>{count:,} values of {name} are not numbers and are left empty: {values}</source>
      <translation>「{name}」の {count:,} 件は数値でないため空欄にします: {values}</translation>
    </message>
    <message>
      <source>These mesh codes appear twice with different values: {codes}. Keep one row for each.</source>
      <translation>次のメッシュコードが異なる値で重複しています: {codes}。コードごとに 1 行にしてください。</translation>
    </message>
    <message>
      <source>The table's {size} squares are smaller than the cells. Each cell takes the one at its centre.</source>
      <translation>表の {size} メッシュは対象のメッシュより細かいため、各メッシュの中心にある値を使います。</translation>
    </message>
    <message>
      <source>No mesh code in the table falls on the cells. Check that both cover the same area.</source>
      <translation>表のメッシュコードが対象のメッシュと 1 つも一致しません。同じ地域のものか確認してください。</translation>
    </message>
    <message>
      <source>The table is read as {size} squares.</source>
      <translation>表を {size} メッシュとして読み込みます。</translation>
    </message>
    <message>
      <source>{matched:,} cells matched, {unmatched:,} did not. {unused:,} codes in the table matched no cell.</source>
      <translation>一致 {matched:,} メッシュ、不一致 {unmatched:,} メッシュ。表のコードのうち {unused:,} 件はどのメッシュにも対応しません。</translation>
    </message>
    <message>
      <source>The codes end in N or are headed 日本測地系, so they are read as squares on the Tokyo datum.</source>
      <translation>コードの末尾が N、または見出しが日本測地系のため、日本測地系のメッシュとして読みます。</translation>
    </message>
    <message>
      <source>No observation lies on a cell with a result. Check the layer and its CRS.</source>
      <translation>結果のあるメッシュの上に実績データがありません。レイヤと座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>{count:,} observations lie outside the mesh and are not counted.</source>
      <translation>実績 {count:,} 件はメッシュの外にあるため数えません。</translation>
    </message>
    <message>
      <source>{name} holds no JMA intensity. Give values such as 5.7 or 6弱, not gal or g.</source>
      <translation>{name} の値は震度ではありません。gal や g ではなく、5.7 や 6弱 のような震度を指定してください。</translation>
    </message>
    <message>
      <source>The score field holds no numbers. Choose the field with each slope's points.</source>
      <translation>点数のフィールドに数値がありません。斜面ごとの基準要素点が入ったフィールドを選んでください。</translation>
    </message>
    <message>
      <source>These values of the works field are not understood and count as no works: {values}</source>
      <translation>対策工のフィールドの次の値は解釈できないため、対策工なしとして扱います: {values}</translation>
    </message>
    <message>
      <source>{name} is not on the same mesh as the first layer. Assess every scenario on one mesh.</source>
      <translation>{name} は最初のレイヤとメッシュが異なります。すべての想定地震を同じメッシュで判定してください。</translation>
    </message>
    <message>
      <source>The buffer must be 0 m or more.</source>
      <translation>除外する距離は 0 m 以上にしてください。</translation>
    </message>
    <message>
      <source>No borehole has another beyond the buffer. Use more boreholes, or a smaller buffer.</source>
      <translation>除外距離の外にほかの孔があるボーリングがありません。ボーリングを増やすか、除外距離を小さくしてください。</translation>
    </message>
    <message>
      <source>The lot rank is defined for M7.5 and 200 gal (kh 0.20). This run differs, so lot_rank is for comparison only.</source>
      <translation>宅地の判定ランクは M7.5・200 gal（kh 0.20）に対して定められています。今回は条件が異なるため、判定ランクは参考値です。</translation>
    </message>
    <message>
      <source>σv = Σ γt·thickness (where γt is assumed, it is lighter above the water);  σv' = σv − 9.8·(z − water depth)</source>
      <translation>σv = Σ γt·層厚（γt が仮定値の場合、地下水位より上では軽い値を使用）;  σv' = σv − 9.8·(z − 地下水位)</translation>
    </message>
    <message>
      <source>TG = 4·Σ H/Vs;  Vs = 100·N^(1/3) in clay, 80·N^(1/3) in sand;  type I under 0.2 s, III from 0.6 s</source>
      <translation>TG = 4·Σ H/Vs;  Vs = 100·N^(1/3)（粘性土）、80·N^(1/3)（砂質土）;  0.2 s 未満は I 種、0.6 s 以上は III 種</translation>
    </message>
    <message>
      <source>N1 uses σvb', the effective stress under the logged water level.</source>
      <translation>N1 には、試験時の孔内水位による有効上載圧 σvb' を用いる。</translation>
    </message>
    <message>
      <source>(top + bottom)/2</source>
      <translation>(上端 + 下端)/2</translation>
    </message>
    <message>
      <source>FL = R/L;  ΔPL = (1 − FL)·(10 − 0.5·{depth})·(bottom − top) where FL &lt; 1;  PL = Σ ΔPL</source>
      <translation>FL = R/L;  FL &lt; 1 のとき ΔPL = (1 − FL)·(10 − 0.5·{depth})·(下端 − 上端);  PL = Σ ΔPL</translation>
    </message>
    <message>
      <source>Settlement = Σ γcy·(bottom − top) where FL &lt; 1, with γcy read from the AIJ chart by Na and L</source>
      <translation>沈下量 = Σ γcy·(下端 − 上端)（FL &lt; 1 の区間）。γcy は建築基礎構造設計指針の図から Na と L で読み取る。</translation>
    </message>
    <message>
      <source>Clean fine sand has FC* = {fc:g}, unless your own table says otherwise.</source>
      <translation>細砂・微細砂は FC* = {fc:g} とする（独自の土質定数表に別の値がある場合を除く）。</translation>
    </message>
    <message>
      <source>Sandy silt and sand with FC from 35 to 85 are taken to have Ip ≤ 15 where it was not measured.</source>
      <translation>FC が 35～85% の砂質シルトと砂は、Ip の試験値がなければ Ip ≤ 15 と仮定して判定する。</translation>
    </message>
    <message>
      <source>Fill with a clay fraction of 10% or less is assessed whatever its FC.</source>
      <translation>粘土分含有率 10% 以下の埋立土・盛土は、FC によらず判定する。</translation>
    </message>
    <message>
      <source>The magnitude must be from 4 to 10.</source>
      <translation>マグニチュードは 4 から 10 の値にしてください。</translation>
    </message>
    <message>
      <source>The default water depth must be from 0 to 99 m, and its offset within 99 m.</source>
      <translation>地下水位の既定値は 0 から 99 m、その増減は 99 m 以内にしてください。</translation>
    </message>
    <message>
      <source>Long-duration motion needs a magnitude over 7.5. Enter the magnitude, or choose type I or II.</source>
      <translation>長継続時間の地震動には 7.5 を超えるマグニチュードが必要です。詳細パラメータでマグニチュードを入力するか、タイプ I・II を選んでください。</translation>
    </message>
    <message>
      <source>Unmeasured soil values: {choice}</source>
      <translation>試験値のない土質定数: {choice}</translation>
    </message>
    <message>
      <source>{level}, by each borehole's ground type</source>
      <translation>{level}（孔ごとの地盤種別による）</translation>
    </message>
    <message>
      <source>water raised by {metres:g} m</source>
      <translation>地下水位を {metres:g} m 上げて計算</translation>
    </message>
    <message>
      <source>water lowered by {metres:g} m</source>
      <translation>地下水位を {metres:g} m 下げて計算</translation>
    </message>
    <message>
      <source>Na must not fall from na_8 to na_0.5.</source>
      <translation>Na は na_8 から na_0.5 に向かって減らないようにしてください。</translation>
    </message>
    <message>
      <source>The table needs two or more rows, each with its own value of {column}.</source>
      <translation>{column} の値が互いに異なる行が 2 行以上必要です。</translation>
    </message>
    <message>
      <source>There are over {limit:,} candidates. Raise the minimum area, or lower the tolerance.</source>
      <translation>候補が {limit:,} 件を超えています。最小面積を大きくするか、許容度を下げてください。</translation>
    </message>
    <message>
      <source>The raster has over {limit:,} pixels. Clip it, or run each map separately.</source>
      <translation>ラスタが {limit:,} 画素を超えています。切り出すか、図葉ごとに実行してください。</translation>
    </message>
    <message>
      <source>That colour covers most of the map, so it is the paper's. Pick the water, or lower the tolerance.</source>
      <translation>その色は図面の大半を占めており、紙の色と思われます。水面の色を選ぶか、許容度を下げてください。</translation>
    </message>
    <message>
      <source>There is no map at that point. Click on the historic map, or check that it has loaded.</source>
      <translation>その位置には地図がありません。旧版地図の上をクリックするか、地図が表示されているか確認してください。</translation>
    </message>
    <message>
      <source>The fill leaked out of the view, so nothing was added. Lower the tolerance, zoom out to see the whole pond, or draw it by hand.</source>
      <translation>塗りつぶしが画面の外へ漏れたため、何も追加していません。許容度を下げるか、池全体が見えるまで縮小するか、頂点ごとに描いてください。</translation>
    </message>
    <message>
      <source>The fault is “{fault_type}”, but the type of motion is “{motion}”. Unless you mean that, choose “{expected}”.</source>
      <translation>断層は「{fault_type}」ですが、地震動のタイプは「{motion}」です。意図した設定でなければ「{expected}」を選んでください。</translation>
    </message>
    <message>
      <source>The fault has Mw {fault_magnitude:g}, but the magnitude for FL is {magnitude:g}. Unless you mean that, make them equal.</source>
      <translation>断層は Mw {fault_magnitude:g} ですが、FL の計算に使うマグニチュードは {magnitude:g} です。意図した設定でなければ、同じ値にしてください。</translation>
    </message>
    <message>
      <source>The fault is “{fault_type}”, but its depth, width and dip are still those of an inland fault. Enter those of this earthquake.</source>
      <translation>断層は「{fault_type}」ですが、上端の深さ・幅・傾斜角が内陸断層の初期値のままです。この地震の値を入力してください。</translation>
    </message>
    <message>
      <source>The fault needs a depth of 0 or more, a width over 0, and a dip between 0 and 180°.</source>
      <translation>断層の深さは 0 以上、幅は正の値、傾斜角は 0° と 180° の間にしてください。</translation>
    </message>
    <message>
      <source>Draw the fault's top edge as a line from one end to the other.</source>
      <translation>断層の上端を、端から端までの線で描いてください。</translation>
    </message>
    <message>
      <source>Give the ground's AVS30 or its ARV, but not both. J-SHIS's table of surface ground has them.</source>
      <translation>地盤の AVS30 か ARV のどちらか一方を指定してください。J-SHIS の表層地盤データに含まれています。</translation>
    </message>
    <message>
      <source>The fault is over {km:,} km from every cell. Check both layers' CRS.</source>
      <translation>断層がどのメッシュからも {km:,} km 以上離れています。両方のレイヤの座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>{name} runs from {low:g} to {high:g}, but most values do not. Choose the field that holds it.</source>
      <translation>{name} の範囲は {low:g}～{high:g} ですが、大半の値が範囲外です。正しいフィールドを選んでください。</translation>
    </message>
    <message>
      <source>This is the median of the simple method (司・翠川 1999), with the source {depth:.1f} km deep. One place in six has over 1.6 times this PGV.</source>
      <translation>簡便法（司・翠川 1999）による中央値です（震源深さ {depth:.1f} km）。およそ 6 地点に 1 地点では、最大速度がこの 1.6 倍を超えます。</translation>
    </message>
    <message>
      <source>The formula takes Mw {mw:g} at most, as the national hazard maps do.</source>
      <translation>全国地震動予測地図と同様に、式に用いる Mw は {mw:g} を上限とします。</translation>
    </message>
    <message>
      <source>These are not intensity classes: {values}. Write them as 5弱, 5強, 6弱, 6強 or 7, or choose the unit JMA instrumental intensity.</source>
      <translation>震度階級として読めない値があります: {values}。5弱・5強・6弱・6強・7 の形で書くか、単位に「計測震度」を選んでください。</translation>
    </message>
    <message>
      <source>intensity {number}</source>
      <translation>震度{number}</translation>
    </message>
    <message>
      <source>{name} ({detail})</source>
      <translation>{name}（{detail}）</translation>
    </message>
    <message>
      <source>{name} has no value above zero. Choose the field that holds the shaking.</source>
      <translation>「{name}」に 0 より大きい値がありません。地震動の入ったフィールドを選んでください。</translation>
    </message>
    <message>
      <source>{name} is about {value:g}, which cannot be {unit}: that runs from {low:g} to {high:g}. Choose the right unit of shaking. (In J-SHIS tables, SI is the seismic intensity.)</source>
      <translation>「{name}」の値（中央値）は {value:g} で、「{unit}」ではあり得ません（範囲は {low:g} から {high:g}）。正しい地震動の単位を選んでください。（J-SHIS の表の SI は計測震度です。）</translation>
    </message>
    <message>
      <source>{name} amounts to about {gal:.0f} gal, which is unusual. Check the unit.</source>
      <translation>「{name}」は約 {gal:.0f} gal に相当し、通常の範囲を外れています。単位を確認してください。</translation>
    </message>
    <message>
      <source>{count:,} values of {name} are empty, zero or impossible. They get no result.</source>
      <translation>「{name}」の {count:,} 件は空欄・0・あり得ない値のため、結果がありません。</translation>
    </message>
    <message>
      <source>Shaking converted by {formula}</source>
      <translation>地震動の換算式: {formula}</translation>
    </message>
    <message>
      <source>The cells have no ground height. Give a DEM, or boreholes with collar heights.</source>
      <translation>メッシュに地盤高がありません。DEM か、孔口標高のあるボーリングを指定してください。</translation>
    </message>
    <message>
      <source>EL {top:+.0f} m to {bottom:+.0f} m</source>
      <translation>標高 {top:+.0f} m～{bottom:+.0f} m</translation>
    </message>
    <message>
      <source>GL-{top:.0f} m to GL-{bottom:.0f} m</source>
      <translation>深度 {top:.0f} m～{bottom:.0f} m</translation>
    </message>
    <message>
      <source>With each borehole left out, the kriged FL or N finds only {share:.0%} of its liquefied ground. Here it and liq_m greatly underestimate liquefaction: use the chance and liq_exp_m.</source>
      <translation>孔を 1 本ずつ除いて確かめると、FL 値・N 値のクリギングでは液状化層の {share:.0%} しか再現できません。この地域ではクリギング値と liq_m は大幅な過小評価になるため、液状化確率と liq_exp_m を使ってください。</translation>
    </message>
    <message>
      <source>The FL of strong liquefaction must be below that of liquefaction.</source>
      <translation>強液状化の FL 値は、液状化の FL 値より小さくしてください。</translation>
    </message>
    <message>
      <source>No slice has the {count} boreholes that kriging needs. Use more boreholes.</source>
      <translation>クリギングに必要な {count} 本のボーリングがそろうスライスがありません。ボーリングを増やしてください。</translation>
    </message>
    <message>
      <source>{count:,} slices at the top and bottom have too few boreholes and are left out.</source>
      <translation>上下端の {count:,} スライスはボーリングが少なすぎるため除外します。</translation>
    </message>
    <message>
      <source>{slices:,} slices of {cells:,} cells are too many. Use a coarser mesh or a smaller area.</source>
      <translation>{cells:,} メッシュ × {slices:,} スライスは多すぎます。メッシュを粗くするか、範囲を狭くしてください。</translation>
    </message>
    <message>
      <source>No borehole has a collar height. Fill in elev_m, or slice by depth.</source>
      <translation>孔口標高のあるボーリングがありません。elev_m を入力するか、深度でスライスしてください。</translation>
    </message>
    <message>
      <source>{count:,} boreholes have no usable collar height and are left out: {ids}</source>
      <translation>{count:,} 本のボーリングは、使える孔口標高がないため除外します: {ids}</translation>
    </message>
    <message>
      <source>{count:,} boreholes share a position with another, and share its weight.</source>
      <translation>ボーリング {count:,} 本はほかの孔と同じ位置にあるため、重みを分け合います。</translation>
    </message>
    <message>
      <source>{count:,} slices have fewer than {least} boreholes and hold no data.</source>
      <translation>{count:,} スライスはボーリングが {least} 本未満のため、データなしとします。</translation>
    </message>
    <message>
      <source>{count:,} slices have no variogram of their own and use the pooled one.</source>
      <translation>{count:,} スライスは個別のバリオグラムを当てはめられないため、全スライス共通のものを使います。</translation>
    </message>
    <message>
      <source>Dots are medians, and bars the 16-84% range. This is for screening, not design.</source>
      <translation>点は中央値、帯は 16～84% の範囲です。概略の評価であり、設計には使えません。</translation>
    </message>
    <message>
      <source>Settlement {total:.0f} cm, tilt {tilt:.1f} in 1,000</source>
      <translation>沈下量 {total:.0f} cm、傾斜 {tilt:.1f}/1000</translation>
    </message>
    <message>
      <source>Borehole</source>
      <translation>ボーリング</translation>
    </message>
    <message>
      <source>Distance (m)</source>
      <translation>距離 (m)</translation>
    </message>
    <message>
      <source>Weight</source>
      <translation>重み</translation>
    </message>
    <message>
      <source>Contribution</source>
      <translation>寄与</translation>
    </message>
    <message>
      <source>PL {pl}, settlement {settlement} cm</source>
      <translation>PL 値 {pl}、沈下量 {settlement} cm</translation>
    </message>
    <message>
      <source>No borehole is near enough, or the shaking is missing. This does not mean safe.</source>
      <translation>近くにボーリングがないか、地震動がありません。安全という意味ではありません。</translation>
    </message>
    <message>
      <source>Worst borehole in the cell: PL {pl}</source>
      <translation>メッシュ内で最も危険な孔: PL {pl}</translation>
    </message>
    <message>
      <source>Chance that PL is over 15: {chance:.0%}</source>
      <translation>PL 値が 15 を超える確率: {chance:.0%}</translation>
    </message>
    <message>
      <source>Class forced by: {cause}</source>
      <translation>区分の補正理由: {cause}</translation>
    </message>
    <message>
      <source>The contributions add up to {total:.2f}. Each borehole is assessed under this cell's shaking and water.</source>
      <translation>寄与の合計は {total:.2f} です。各孔は、このメッシュの地震動と地下水位で計算しています。</translation>
    </message>
    <message>
      <source>Longer boreholes are also used for the ground below short ones, so they contribute more than weight × PL.</source>
      <translation>短い孔より深い部分は長い孔が受け持つため、長い孔の寄与は 重み × PL 値より大きくなります。</translation>
    </message>
    <message>
      <source>Exclude this borehole</source>
      <translation>この孔を除外する</translation>
    </message>
    <message>
      <source>Reason, for the delivery</source>
      <translation>理由（成果品に載ります）</translation>
    </message>
    <message>
      <source>Move it on the map</source>
      <translation>地図で位置を指定</translation>
    </message>
    <message>
      <source>Add a row</source>
      <translation>行を追加</translation>
    </message>
    <message>
      <source>Delete the row</source>
      <translation>行を削除</translation>
    </message>
    <message>
      <source>State</source>
      <translation>状態</translation>
    </message>
    <message>
      <source>Influence</source>
      <translation>影響</translation>
    </message>
    <message>
      <source>Problems</source>
      <translation>問題点</translation>
    </message>
    <message>
      <source>Search names, files and problems</source>
      <translation>孔名・ファイル名・問題点で検索</translation>
    </message>
    <message>
      <source>Shaking</source>
      <translation>地震動</translation>
    </message>
    <message>
      <source>Water depth</source>
      <translation>地下水位</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>判定方法</translation>
    </message>
    <message>
      <source>A trial, with the controls below</source>
      <translation>試算（下の設定による）</translation>
    </message>
    <message>
      <source>{layer} has no usable log of {hole}. Choose the borehole layer that was assessed.</source>
      <translation>{layer} に {hole} の使える柱状図がありません。判定に使ったボーリングのレイヤを選んでください。</translation>
    </message>
    <message>
      <source>These boreholes give PL {pl:.1f} here, not the cell's value. Choose the borehole layer that was assessed, or assess again if an earlier version made the map.</source>
      <translation>このボーリングからは PL {pl:.1f} となり、メッシュの値と一致しません。判定に使ったボーリングレイヤを選んでください。以前のバージョンで作った地図の場合は、判定をやり直してください。</translation>
    </message>
    <message>
      <source>This layer does not come straight from a mesh assessment, so its cells have no boreholes of their own.</source>
      <translation>このレイヤはメッシュ判定の直接の結果ではないため、メッシュごとのボーリングを示せません。</translation>
    </message>
    <message>
      <source>Boreholes and cells</source>
      <translation>ボーリングとメッシュの内訳</translation>
    </message>
    <message>
      <source>Pick on the map</source>
      <translation>地図で選ぶ</translation>
    </message>
    <message>
      <source>Click a borehole, a cell or a building.</source>
      <translation>ボーリング、メッシュ、建物をクリックしてください。</translation>
    </message>
    <message>
      <source>Cell</source>
      <translation>メッシュ</translation>
    </message>
    <message>
      <source>Building</source>
      <translation>建物</translation>
    </message>
    <message>
      <source>Choose the borehole layer at the top of this panel.</source>
      <translation>パネルの上部でボーリングのレイヤを選んでください。</translation>
    </message>
    <message>
      <source>Review and correct boreholes</source>
      <translation>孔の確認と修正</translation>
    </message>
    <message>
      <source>Save the correction</source>
      <translation>修正を保存</translation>
    </message>
    <message>
      <source>Undo the last one</source>
      <translation>直前の修正を戻す</translation>
    </message>
    <message>
      <source>Show on the map</source>
      <translation>地図で位置を見る</translation>
    </message>
    <message>
      <source>The logs are not imported yet. Press Recalculate.</source>
      <translation>柱状図をまだ読み込んでいません。「再計算」を押してください。</translation>
    </message>
    <message>
      <source>Give the reason for excluding the borehole.</source>
      <translation>除外する理由を入力してください。</translation>
    </message>
    <message>
      <source>The correction is saved. Recalculate to put it on the map.</source>
      <translation>修正を保存しました。「再計算」でマップに反映されます。</translation>
    </message>
    <message>
      <source>The correction is undone. Recalculate to take it off the map.</source>
      <translation>修正を元に戻しました。「再計算」でマップに反映されます。</translation>
    </message>
    <message>
      <source>Click the borehole's true position on the map.</source>
      <translation>地図上で孔の正しい位置をクリックしてください。</translation>
    </message>
    <message>
      <source>{name} (out of date)</source>
      <translation>【要再計算】{name}</translation>
    </message>
    <message>
      <source>Scenario: {name}</source>
      <translation>想定地震: {name}</translation>
    </message>
    <message>
      <source>No scenario is shown. This is a trial.</source>
      <translation>表示中の想定地震がないため、試算です。</translation>
    </message>
    <message>
      <source>It has no shaking at this borehole. This is a trial.</source>
      <translation>この孔の位置には地震動がないため、試算です。</translation>
    </message>
    <message>
      <source>Header</source>
      <translation>見出し</translation>
    </message>
    <message>
      <source>First values</source>
      <translation>最初の値</translation>
    </message>
    <message>
      <source>Read as</source>
      <translation>読み込む項目</translation>
    </message>
    <message>
      <source>Unit</source>
      <translation>単位</translation>
    </message>
    <message>
      <source>Datum</source>
      <translation>基準</translation>
    </message>
    <message>
      <source>(not read)</source>
      <translation>（読まない）</translation>
    </message>
    <message>
      <source>(by the values)</source>
      <translation>（値から判定）</translation>
    </message>
    <message>
      <source>Preview</source>
      <translation>プレビュー</translation>
    </message>
    <message>
      <source>Help</source>
      <translation>説明</translation>
    </message>
    <message>
      <source>The preview cannot be added to this QGIS's import dialog. The study panel's import has one too.</source>
      <translation>この QGIS では、取り込みダイアログにプレビューを表示できません。調査パネルの取り込みにも同じプレビューがあります。</translation>
    </message>
    <message>
      <source>Sheet</source>
      <translation>シート</translation>
    </message>
    <message>
      <source>Choose a folder or a file to see how it is read.</source>
      <translation>フォルダかファイルを選ぶと、どう読み込まれるかをここに表示します。</translation>
    </message>
    <message>
      <source>No borehole can be read yet. Correct the columns above, or the file.</source>
      <translation>読み込める孔がまだありません。上の列の指定か、ファイルを直してください。</translation>
    </message>
    <message>
      <source>The first borehole of {count:,} files: {name}</source>
      <translation>最初の孔: {name}（全 {count:,} ファイル）</translation>
    </message>
    <message>
      <source>{lon:.5f}° E, {lat:.5f}° N ({datum})</source>
      <translation>東経 {lon:.5f}°、北緯 {lat:.5f}°（{datum}）</translation>
    </message>
    <message>
      <source>Length {end:.2f} m, water depth {water}, collar (T.P.) {height}</source>
      <translation>掘進長 {end:.2f} m、地下水位の深さ {water}、孔口標高（T.P.） {height}</translation>
    </message>
    <message>
      <source>No problem so far.</source>
      <translation>ここまでに問題はありません。</translation>
    </message>
    <message>
      <source>unknown</source>
      <translation>不明</translation>
    </message>
    <message>
      <source>LiqMap</source>
      <translation>液状化マップ (LiqMap)</translation>
    </message>
    <message>
      <source>Liquefaction study</source>
      <translation>液状化調査</translation>
    </message>
    <message>
      <source>Try the sample town</source>
      <translation>サンプルの町で試す</translation>
    </message>
    <message>
      <source>Trace old ponds</source>
      <translation>旧池沼をなぞる</translation>
    </message>
    <message>
      <source>Inspect boreholes and cells</source>
      <translation>ボーリングとメッシュを調べる</translation>
    </message>
    <message>
      <source>Single steps</source>
      <translation>個別の処理</translation>
    </message>
    <message>
      <source>Get the templates and models…</source>
      <translation>ひな形とモデルを取り出す…</translation>
    </message>
    <message>
      <source>Guide (Japanese)</source>
      <translation>使い方ガイド</translation>
    </message>
    <message>
      <source>This town is synthetic: its boreholes, shaking and old map are all invented.</source>
      <translation>この町は架空です。ボーリング・地震動・旧版地図はすべて作り物のデータです。</translation>
    </message>
    <message>
      <source>Folder for the templates</source>
      <translation>ひな形を保存するフォルダ</translation>
    </message>
    <message>
      <source>List of base maps</source>
      <translation>背景地図の一覧</translation>
    </message>
    <message>
      <source>XYZ address</source>
      <translation>XYZ タイルの URL</translation>
    </message>
    <message>
      <source>Minimum zoom</source>
      <translation>最小ズーム</translation>
    </message>
    <message>
      <source>Maximum zoom</source>
      <translation>最大ズーム</translation>
    </message>
    <message>
      <source>Credit and terms</source>
      <translation>出典と利用条件</translation>
    </message>
    <message>
      <source>Type in a blank row to add a map. Clear a row's name and address to remove it.</source>
      <translation>空の行に入力すると地図を追加できます。名称と URL を消すと削除されます。</translation>
    </message>
    <message>
      <source>1. Historic map</source>
      <translation>1. 旧版地図</translation>
    </message>
    <message>
      <source>Add</source>
      <translation>追加</translation>
    </message>
    <message>
      <source>Today</source>
      <translation>現在</translation>
    </message>
    <message>
      <source>Hide the historic map, to see today's map below it</source>
      <translation>旧版地図を隠して、下にある現在の地図を表示します</translation>
    </message>
    <message>
      <source>Edit list…</source>
      <translation>一覧…</translation>
    </message>
    <message>
      <source>Trace from</source>
      <translation>なぞる地図</translation>
    </message>
    <message>
      <source>Fade</source>
      <translation>濃さ</translation>
    </message>
    <message>
      <source>This map is on the Tokyo datum, and QGIS may draw it about 450 m off. Ponds are stored at their true position.</source>
      <translation>この地図は日本測地系のため、QGIS では約 450 m ずれて表示されることがあります。旧池沼は正しい位置で保存します。</translation>
    </message>
    <message>
      <source>Old ponds</source>
      <translation>旧池沼</translation>
    </message>
    <message>
      <source>With a historic map and a pond layer chosen, press a button under Draw.</source>
      <translation>旧版地図と旧池沼のレイヤを確かめ、「3. 描く」のボタンを押してください。</translation>
    </message>
    <message>
      <source>The ponds are saved.</source>
      <translation>旧池沼を保存しました。</translation>
    </message>
    <message>
      <source>Open the form after each pond</source>
      <translation>追加するたびにフォームを開く</translation>
    </message>
    <message>
      <source>2. Pond layer</source>
      <translation>2. 旧池沼のレイヤ</translation>
    </message>
    <message>
      <source>New…</source>
      <translation>新規…</translation>
    </message>
    <message>
      <source>One click</source>
      <translation>ワンクリック</translation>
    </message>
    <message>
      <source>Vertex by vertex</source>
      <translation>頂点ごと</translation>
    </message>
    <message>
      <source>Snap</source>
      <translation>スナップ</translation>
    </message>
    <message>
      <source>Undo</source>
      <translation>元に戻す</translation>
    </message>
    <message>
      <source>Redo</source>
      <translation>やり直す</translation>
    </message>
    <message>
      <source>Add this pond</source>
      <translation>この池を追加</translation>
    </message>
    <message>
      <source>3. Draw</source>
      <translation>3. 描く</translation>
    </message>
    <message>
      <source>Tolerance</source>
      <translation>許容度</translation>
    </message>
    <message>
      <source>Save</source>
      <translation>保存</translation>
    </message>
    <message>
      <source>Pond layer</source>
      <translation>旧池沼のレイヤ</translation>
    </message>
    <message>
      <source>Click inside a pond.</source>
      <translation>池の内側をクリックしてください。</translation>
    </message>
    <message>
      <source>Click each corner, then right-click. Backspace takes one back.</source>
      <translation>頂点を順にクリックし、右クリックで確定します。Backspace で 1 つ戻ります。</translation>
    </message>
    <message>
      <source>Choose a pond layer, or make one with New.</source>
      <translation>旧池沼のレイヤを選ぶか、「新規」で作成してください。</translation>
    </message>
    <message>
      <source>{layer} is a mesh, not a pond layer. Choose another, or make one with New.</source>
      <translation>{layer} はメッシュで、旧池沼のレイヤではありません。別のレイヤを選ぶか、「新規」で作成してください。</translation>
    </message>
    <message>
      <source>{layer} has no field kind, so this would count as a pond. Make a pond layer with New.</source>
      <translation>{layer} には kind フィールドがないため、旧池沼として扱われてしまいます。「新規」でレイヤを作成してください。</translation>
    </message>
    <message>
      <source>Added to {layer}: {kind}, {area:,.0f} m².</source>
      <translation>{layer} に追加しました: {kind}、{area:,.0f} m²。</translation>
    </message>
    <message>
      <source>The map's server does not answer. Check the network, then click again.</source>
      <translation>地図のサーバが応答しません。ネットワークを確認して、もう一度クリックしてください。</translation>
    </message>
    <message>
      <source>4. Review candidates</source>
      <translation>4. 候補の確認</translation>
    </message>
    <message>
      <source>Next</source>
      <translation>次へ</translation>
    </message>
    <message>
      <source>It is a pond</source>
      <translation>池として採用</translation>
    </message>
    <message>
      <source>Delete</source>
      <translation>削除</translation>
    </message>
    <message>
      <source>{count:,} candidates are still to be checked.</source>
      <translation>要確認の候補は残り {count:,} 件です。</translation>
    </message>
    <message>
      <source>Review a candidate</source>
      <translation>候補の確認</translation>
    </message>
    <message>
      <source>A pond needs at least three points.</source>
      <translation>頂点が 3 つ以上必要です。</translation>
    </message>
    <message>
      <source>The project</source>
      <translation>プロジェクト</translation>
    </message>
    <message>
      <source>Choose the historic map to trace first.</source>
      <translation>先に、なぞる旧版地図を選んでください。</translation>
    </message>
    <message>
      <source>Reading the map…</source>
      <translation>地図を読み取っています…</translation>
    </message>
    <message>
      <source>Enter or right-click adds this pond. Shift-click adds another piece to it; Esc drops it.</source>
      <translation>Enter か右クリックで追加します。Shift＋クリックで範囲を足し、Esc で取り消します。</translation>
    </message>
    <message>
      <source>Deliverables</source>
      <translation>成果品</translation>
    </message>
    <message>
      <source>Also print the other visible layers ({count})</source>
      <translation>表示中のほかのレイヤ（{count} 件）も地図に重ねる</translation>
    </message>
    <message>
      <source>Write</source>
      <translation>書き出す</translation>
    </message>
    <message>
      <source>Writing the deliverables…</source>
      <translation>成果品を書き出しています…</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>キャンセル</translation>
    </message>
    <message>
      <source>Advanced</source>
      <translation>詳細</translation>
    </message>
    <message>
      <source>New study</source>
      <translation>新しい調査</translation>
    </message>
    <message>
      <source>Boreholes</source>
      <translation>ボーリング</translation>
    </message>
    <message>
      <source>Folder of logs</source>
      <translation>柱状図のフォルダ</translation>
    </message>
    <message>
      <source>CRS of a table's coordinates</source>
      <translation>表の座標参照系</translation>
    </message>
    <message>
      <source>Or a layer of logs</source>
      <translation>または、柱状図のレイヤ</translation>
    </message>
    <message>
      <source>Scenario (can be set later)</source>
      <translation>想定地震（後からでも設定できます）</translation>
    </message>
    <message>
      <source>Name of the study</source>
      <translation>調査名</translation>
    </message>
    <message>
      <source>Make its folder in</source>
      <translation>保存先</translation>
    </message>
    <message>
      <source>{name} liquefaction study</source>
      <translation>{name}_液状化調査</translation>
    </message>
    <message>
      <source>The study will be kept in {path}</source>
      <translation>調査のフォルダ: {path}</translation>
    </message>
    <message>
      <source>Choose the logs: one folder, one file or one layer.</source>
      <translation>柱状図のフォルダ、ファイル、レイヤのどれか 1 つを選んでください。</translation>
    </message>
    <message>
      <source>The study cannot be kept among its logs. Choose another folder for it.</source>
      <translation>柱状図のフォルダの中には調査を保存できません。別の保存先を選んでください。</translation>
    </message>
    <message>
      <source>Area and mesh</source>
      <translation>範囲とメッシュ</translation>
    </message>
    <message>
      <source>Area, such as the city (if empty, the mesh covers the boreholes)</source>
      <translation>範囲（市域など。空欄なら孔のある範囲）</translation>
    </message>
    <message>
      <source>Your own mesh, in place of size and area</source>
      <translation>手持ちのメッシュを使う（サイズと範囲の代わり）</translation>
    </message>
    <message>
      <source>Choose the field that names the districts.</source>
      <translation>地区名のフィールドを選んでください。</translation>
    </message>
    <message>
      <source>Landform and heights</source>
      <translation>地形と標高</translation>
    </message>
    <message>
      <source>Table by mesh code, such as J-SHIS's surface ground</source>
      <translation>メッシュコード別の表（J-SHIS の表層地盤など）</translation>
    </message>
    <message>
      <source>With the landform, the sea is masked, hills are not assessed, and more of the lowland is estimated.</source>
      <translation>微地形を指定すると、海は対象区域外、山地・台地は判定対象外になり、孔から離れた低地も推定します。</translation>
    </message>
    <message>
      <source>Choose a table or a polygon layer, and not both.</source>
      <translation>表とポリゴンレイヤは、どちらか一方を選んでください。</translation>
    </message>
    <message>
      <source>Settings for all scenarios</source>
      <translation>すべての想定地震に共通の設定</translation>
    </message>
    <message>
      <source>Recalculate</source>
      <translation>再計算</translation>
    </message>
    <message>
      <source>Edit…</source>
      <translation>編集…</translation>
    </message>
    <message>
      <source>Duplicate…</source>
      <translation>複製…</translation>
    </message>
    <message>
      <source>Remove</source>
      <translation>削除</translation>
    </message>
    <message>
      <source>Choose…</source>
      <translation>選択…</translation>
    </message>
    <message>
      <source>Review…</source>
      <translation>確認・修正…</translation>
    </message>
    <message>
      <source>Set…</source>
      <translation>設定…</translation>
    </message>
    <message>
      <source>Base map</source>
      <translation>背景地図</translation>
    </message>
    <message>
      <source>Trace</source>
      <translation>なぞる</translation>
    </message>
    <message>
      <source>Add…</source>
      <translation>追加…</translation>
    </message>
    <message>
      <source>Compare…</source>
      <translation>比較…</translation>
    </message>
    <message>
      <source>Inspect</source>
      <translation>調べる</translation>
    </message>
    <message>
      <source>Write…</source>
      <translation>書き出す…</translation>
    </message>
    <message>
      <source>Folder</source>
      <translation>フォルダ</translation>
    </message>
    <message>
      <source>Open…</source>
      <translation>開く…</translation>
    </message>
    <message>
      <source>Make a new study, or open one.</source>
      <translation>調査を新しく作るか、開いてください。</translation>
    </message>
    <message>
      <source>Older</source>
      <translation>要更新</translation>
    </message>
    <message>
      <source>Press Recalculate to see it on the map.</source>
      <translation>「再計算」を押すとマップに反映されます。</translation>
    </message>
    <message>
      <source>Open a study</source>
      <translation>調査を開く</translation>
    </message>
    <message>
      <source>{name} (copy)</source>
      <translation>{name} のコピー</translation>
    </message>
    <message>
      <source>Remove “{name}” from the study?</source>
      <translation>「{name}」を調査から削除しますか。</translation>
    </message>
    <message>
      <source>Cancelled. The earlier results are kept.</source>
      <translation>中止しました。前回の結果はそのまま残っています。</translation>
    </message>
    <message>
      <source>The deliverables are in {path}</source>
      <translation>成果品を {path} に書き出しました。</translation>
    </message>
    <message>
      <source>(not chosen)</source>
      <translation>（未選択）</translation>
    </message>
    <message>
      <source>“{label}” must be a number from {low:g} to {high:g}.</source>
      <translation>「{label}」には {low:g}～{high:g} の数値を入力してください。</translation>
    </message>
    <message>
      <source>An intensity class or a design level</source>
      <translation>震度階級・基準の値から選ぶ</translation>
    </message>
    <message>
      <source>One value for all</source>
      <translation>一律の値を入力する</translation>
    </message>
    <message>
      <source>By cell: a J-SHIS table, a raster or a field</source>
      <translation>メッシュごとの値（J-SHIS の表、ラスタ、フィールド）</translation>
    </message>
    <message>
      <source>From a fault</source>
      <translation>断層から推定する</translation>
    </message>
    <message>
      <source>Use another type of motion or magnitude for FL</source>
      <translation>FL の計算に別の地震動のタイプやマグニチュードを使う</translation>
    </message>
    <message>
      <source>Name of the scenario</source>
      <translation>想定地震の名称</translation>
    </message>
    <message>
      <source>Class or level</source>
      <translation>震度階級・基準</translation>
    </message>
    <message>
      <source>Field of the shaking</source>
      <translation>地震動のフィールド</translation>
    </message>
    <message>
      <source>AVS30 (m/s; empty takes the landform table's)</source>
      <translation>AVS30（m/s。空欄なら地形の表の値）</translation>
    </message>
    <message>
      <source>FL is computed with {motion} and M{magnitude}.</source>
      <translation>FL は {motion}、M{magnitude} として計算します。</translation>
    </message>
    <message>
      <source>Choose only one of the table, the raster and the polygons.</source>
      <translation>表・ラスタ・ポリゴンのうち、1つだけを選んでください。</translation>
    </message>
    <message>
      <source>Give the shaking.</source>
      <translation>地震動を指定してください。</translation>
    </message>
    <message>
      <source>Compare two maps</source>
      <translation>2 つのマップを比較</translation>
    </message>
    <message>
      <source>An outside result, such as the prefecture's</source>
      <translation>外部の結果（県の想定など）</translation>
    </message>
    <message>
      <source>The map to compare it with</source>
      <translation>比較先</translation>
    </message>
    <message>
      <source>Choose two different maps.</source>
      <translation>別々のマップを 2 つ選んでください。</translation>
    </message>
    <message>
      <source>Choose the field that holds the other map's PL or class.</source>
      <translation>比較する図の PL または区分が入ったフィールドを選んでください。</translation>
    </message>
    <message>
      <source>{path} was not opened. Open it when you have done with this project.</source>
      <translation>{path} は開いていません。今のプロジェクトの作業が済んでから開いてください。</translation>
    </message>
    <message>
      <source>Everything is up to date.</source>
      <translation>すべて最新です。</translation>
    </message>
    <message>
      <source>Ground</source>
      <translation>地盤の沈下</translation>
    </message>
    <message>
      <source>Tilt (in 1,000)</source>
      <translation>傾斜 (/1000)</translation>
    </message>
    <message>
      <source>Limit 1/{number:.0f}</source>
      <translation>限度 1/{number:.0f}</translation>
    </message>
    <message>
      <source>Improved thickness (m)</source>
      <translation>表層改良厚 (m)</translation>
    </message>
    <message>
      <source>FL</source>
      <translation>FL 値</translation>
    </message>
    <message>
      <source>Elevation (m)</source>
      <translation>標高 (m)</translation>
    </message>
    <message>
      <source>Boreholes; north is up, {km:.2g} km wide</source>
      <translation>位置図（点は孔、上が北、幅 {km:.2g} km）</translation>
    </message>
    <message>
      <source>Strip under the PL</source>
      <translation>【PL 値の下の帯】</translation>
    </message>
    <message>
      <source>Chance of liquefaction</source>
      <translation>【液状化する確率】</translation>
    </message>
    <message>
      <source>Ground surface</source>
      <translation>地表面</translation>
    </message>
    <message>
      <source>Water table</source>
      <translation>地下水位</translation>
    </message>
    <message>
      <source>Columns, with N values</source>
      <translation>【柱状図（数字は N 値）】</translation>
    </message>
    <message>
      <source>Topsoil</source>
      <translation>表土</translation>
    </message>
    <message>
      <source>Gravel</source>
      <translation>礫</translation>
    </message>
    <message>
      <source>Sand</source>
      <translation>砂</translation>
    </message>
    <message>
      <source>Silt</source>
      <translation>シルト</translation>
    </message>
    <message>
      <source>Clay</source>
      <translation>粘土</translation>
    </message>
    <message>
      <source>Peat</source>
      <translation>腐植土</translation>
    </message>
    <message>
      <source>Rock</source>
      <translation>岩</translation>
    </message>
    <message>
      <source>Pavement</source>
      <translation>舗装</translation>
    </message>
    <message>
      <source>Unknown</source>
      <translation>不明</translation>
    </message>
    <message>
      <source>{year}/{month}/{day}</source>
      <translation>{year}年{month}月{day}日</translation>
    </message>
    <message>
      <source>the file is incomplete</source>
      <translation>ファイルが不完全です</translation>
    </message>
    <message>
      <source>The name of “{label}” must end in one of: {suffixes}</source>
      <translation>「{label}」の拡張子は次のいずれかにしてください: {suffixes}</translation>
    </message>
    <message>
      <source>en</source>
      <translation>ja</translation>
    </message>
    <message>
      <source>Contents</source>
      <translation>目次</translation>
    </message>
    <message>
      <source>Table {number}: {caption}</source>
      <translation>表 {number}　{caption}</translation>
    </message>
    <message>
      <source>Figure {number}: {caption}</source>
      <translation>図 {number}　{caption}</translation>
    </message>
    <message>
      <source>Index of the map pages</source>
      <translation>索引図</translation>
    </message>
    <message>
      <source>An atlas needs districts. Choose their layer, and the field that names them.</source>
      <translation>地区ごとに印刷するには、地区のレイヤと地区名のフィールドを選んでください。</translation>
    </message>
    <message>
      <source>(no name)</source>
      <translation>（名称なし）</translation>
    </message>
    <message>
      <source>The base map “{name}” could not be fetched, and is left out.</source>
      <translation>背景地図「{name}」は取得できなかったため、表示していません。</translation>
    </message>
    <message>
      <source>Base map: {source}</source>
      <translation>背景地図: {source}</translation>
    </message>
    <message>
      <source>{subject} map</source>
      <translation>{subject}マップ</translation>
    </message>
    <message>
      <source>{size:,.0f} m mesh</source>
      <translation>{size:,.0f} m メッシュ</translation>
    </message>
    <message>
      <source>Out of date: the study has changed since this was computed.</source>
      <translation>要再計算：この結果を計算した後に、調査の内容が変更されています。</translation>
    </message>
    <message>
      <source>Scale {scale} on {paper}</source>
      <translation>縮尺 {scale}（{paper} 判）</translation>
    </message>
    <message>
      <source>Made on {date}</source>
      <translation>{date} 作成</translation>
    </message>
    <message>
      <source>What is liquefaction?</source>
      <translation>液状化とは</translation>
    </message>
    <message>
      <source>The earthquake assumed</source>
      <translation>想定した揺れ</translation>
    </message>
    <message>
      <source>What to do next</source>
      <translation>地図を見たら</translation>
    </message>
    <message>
      <source>Scenario and method</source>
      <translation>想定地震と判定方法</translation>
    </message>
    <message>
      <source>Please note</source>
      <translation>ご利用上の注意</translation>
    </message>
    <message>
      <source>Credits</source>
      <translation>作成・出典</translation>
    </message>
    <message>
      <source>Made with LiqMap {version} and QGIS</source>
      <translation>LiqMap {version} と QGIS で作成</translation>
    </message>
    <message>
      <source>Each cell shows an estimate for its area, made from nearby boreholes under one assumed earthquake. It does not tell whether any one lot is safe; that takes a survey of the lot. “No data” and “Outside the study area” do not mean safe.</source>
      <translation>各メッシュの色は、想定した地震について周辺のボーリングから推定した、その一帯の傾向です。個々の宅地の安全性を示すものではなく、その確認には地盤調査が必要です。「データなし」や「対象区域外」は安全という意味ではありません。</translation>
    </message>
    <message>
      <source>This shows how readily each kind of landform liquefies under strong shaking. It uses no boreholes, and does not tell whether any one lot is safe. Valley fills on hills can liquefy too.</source>
      <translation>強い揺れのときの、地形ごとの液状化しやすさの傾向です。ボーリングは用いておらず、個々の宅地の安全性を示すものではありません。丘陵の谷埋め盛土も液状化することがあります。</translation>
    </message>
    <message>
      <source>This is the median shaking of one assumed earthquake. Many places will shake harder.</source>
      <translation>想定した 1 つの地震による揺れの中央値です。これより強く揺れる場所も少なくありません。</translation>
    </message>
    <message>
      <source>This is a screening estimate under one assumed earthquake. It does not replace a survey of the site. “No data” does not mean safe.</source>
      <translation>想定した地震に対する概略の推定で、現地の調査に代わるものではありません。「データなし」は安全という意味ではありません。</translation>
    </message>
    <message>
      <source>In a strong earthquake, loose wet sand can act like a liquid. Houses sink and tilt, and roads and pipes break.</source>
      <translation>強い揺れで、水を含んだゆるい砂の地盤が液体のようになる現象です。家が沈んだり傾いたり、道路や水道が壊れたりします。</translation>
    </message>
    <message>
      <source>Find your home, and your routes to school, work and shelter.</source>
      <translation>自宅と、学校・職場・避難所までの道の色を確かめましょう。</translation>
    </message>
    <message>
      <source>Before you build or buy, have the lot surveyed, and ask an architect about foundations.</source>
      <translation>家を建てる前・買う前には地盤を調べ、基礎について建築士に相談しましょう。</translation>
    </message>
    <message>
      <source>Keep water and portable toilets at home, and look into earthquake insurance.</source>
      <translation>飲み水と携帯トイレを備え、地震保険も検討しましょう。</translation>
    </message>
    <message>
      <source>If you have questions, ask the city's disaster or building office.</source>
      <translation>わからないことは、市区町村の防災・建築の窓口にお尋ねください。</translation>
    </message>
    <message>
      <source>Unlikely to liquefy in this earthquake. A stronger one could.</source>
      <translation>この地震では液状化しにくい所です。より強い揺れでは起こることがあります。</translation>
    </message>
    <message>
      <source>Not likely to liquefy much, though some spots may.</source>
      <translation>広く液状化するおそれは小さいものの、一部で起こることがあります。</translation>
    </message>
    <message>
      <source>Likely to liquefy. Houses and roads may be damaged.</source>
      <translation>液状化しやすく、家や道路に被害が出るおそれがあります。</translation>
    </message>
    <message>
      <source>Very likely to liquefy. Houses may tilt, and water and sewers may fail.</source>
      <translation>特に液状化しやすく、家が傾いたり上下水道が止まったりするおそれがあります。</translation>
    </message>
    <message>
      <source>Hills, or ground with no loose wet sand. Filled valleys can still liquefy.</source>
      <translation>山や台地、またはゆるい砂のない所です。谷を埋めた土地では起こることがあります。</translation>
    </message>
    <message>
      <source>A survey here would find the worst class at least one time in {times:g}.</source>
      <translation>地盤を調べると、{times:g} 回に 1 回以上は最も悪い区分になる所です。</translation>
    </message>
    <message>
      <source>A survey inside this square found worse ground than around it.</source>
      <translation>この枠の中の調査で、まわりより悪い地盤が見つかっています。</translation>
    </message>
    <message>
      <source>No survey lies near, so the colour is less certain.</source>
      <translation>近くに調査地点がなく、色の確かさが低い所です。</translation>
    </message>
    <message>
      <source>Reclaimed land and old rivers often liquefy, whatever nearby surveys show.</source>
      <translation>埋立地や昔の川は、近くの調査結果がよくても液状化しがちです。</translation>
    </message>
    <message>
      <source>A pond, marsh or river was filled in here. Such ground liquefies easily.</source>
      <translation>池や沼、川を埋めた所で、液状化しやすい地盤です。</translation>
    </message>
    <message>
      <source>The ground here was strengthened against liquefaction.</source>
      <translation>液状化を防ぐ工事が済んでいる所です。</translation>
    </message>
    <message>
      <source>Not examined. This does not mean that it is safe.</source>
      <translation>調べていない所です。安全という意味ではありません。</translation>
    </message>
    <message>
      <source>There is too little data to tell. This does not mean that it is safe.</source>
      <translation>資料が足りず、判定できない所です。安全という意味ではありません。</translation>
    </message>
    <message>
      <source>The surveys stopped short, so the ground may be worse than shown.</source>
      <translation>調査が浅い所までのため、実際は色より悪いことがあります。</translation>
    </message>
    <message>
      <source>{count:,} boreholes</source>
      <translation>ボーリング {count:,} 本</translation>
    </message>
    <message>
      <source>Liquefaction calculation sheet</source>
      <translation>液状化判定計算書</translation>
    </message>
    <message>
      <source>Sheet number</source>
      <translation>番号</translation>
    </message>
    <message>
      <source>Index of the boreholes</source>
      <translation>ボーリング一覧</translation>
    </message>
    <message>
      <source>† The borehole is short or has a gap, so the ground may be worse.</source>
      <translation>† 掘進長が足りないか試験に欠けがあり、実際はさらに悪い可能性があります。</translation>
    </message>
    <message>
      <source>FL by depth</source>
      <translation>深度別の FL 値</translation>
    </message>
    <message>
      <source>Formulas</source>
      <translation>計算式</translation>
    </message>
    <message>
      <source>Name of the job</source>
      <translation>業務名</translation>
    </message>
    <message>
      <source>Firm</source>
      <translation>受注者</translation>
    </message>
    <message>
      <source>Position ({datum})</source>
      <translation>位置 ({datum})</translation>
    </message>
    <message>
      <source>* marks an assumed value. Depths in m, FC and γcy in %, D50 in mm, γt in kN/m³, stresses in kPa. An assessed row covers only its saturated part.</source>
      <translation>* は仮定した値。深度は m、FC と γcy は %、D50 は mm、γt は kN/m³、応力は kPa。判定する行の上端・下端は地下水位以深の部分。</translation>
    </message>
    <message>
      <source>Level ground over a thick liquefied layer can flow too: Yoshida and others saw about 1 m on average and 2 m at most. The formula gives no amount there, so those cells say only that flow is possible.</source>
      <translation>液状化層が厚ければ平坦地でも流動します。吉田らは平均約 1 m、最大約 2 m の変位を報告しています。経験式では量を求められないため、そのメッシュには流動のおそれだけを示します。</translation>
    </message>
    <message>
      <source>The amount follows Hamada's empirical formula and is only indicative. Within 100 m of a quay that moves, it does not hold.</source>
      <translation>流動量は濱田ほかの経験式による目安です。移動する護岸から 100 m 以内には当てはまりません。</translation>
    </message>
    <message>
      <source>Lateral flow</source>
      <translation>側方流動</translation>
    </message>
    <message>
      <source>Whole area</source>
      <translation>全域</translation>
    </message>
    <message>
      <source>With a direction</source>
      <translation>方向のあるもの</translation>
    </message>
    <message>
      <source>Level, size unknown</source>
      <translation>平坦地（量は不明）</translation>
    </message>
    <message>
      <source>Mean liquefied thickness (m)</source>
      <translation>平均液状化層厚 (m)</translation>
    </message>
    <message>
      <source>Mean displacement (m)</source>
      <translation>平均流動量 (m)</translation>
    </message>
    <message>
      <source>Largest (m)</source>
      <translation>最大 (m)</translation>
    </message>
    <message>
      <source>Against the observations</source>
      <translation>実測との比較</translation>
    </message>
    <message>
      <source>Observations</source>
      <translation>実測の数</translation>
    </message>
    <message>
      <source>Median error of direction (°)</source>
      <translation>方向の誤差の中央値 (°)</translation>
    </message>
    <message>
      <source>Within 45°</source>
      <translation>45° 以内</translation>
    </message>
    <message>
      <source>{zone}: 200 m means</source>
      <translation>{zone}: 200 m 平均</translation>
    </message>
    <message>
      <source>Observed</source>
      <translation>実測</translation>
    </message>
    <message>
      <source>Predicted</source>
      <translation>予測</translation>
    </message>
    <message>
      <source>Liquefied thickness (m)</source>
      <translation>液状化層厚 (m)</translation>
    </message>
    <message>
      <source>Displacement (m)</source>
      <translation>流動量 (m)</translation>
    </message>
    <message>
      <source>Top</source>
      <translation>上端</translation>
    </message>
    <message>
      <source>Bottom</source>
      <translation>下端</translation>
    </message>
    <message>
      <source>Summary table</source>
      <translation>集計表</translation>
    </message>
    <message>
      <source>Area classed over PL {limit:g} (km²)</source>
      <translation>PL 値 {limit:g} 超に区分された面積 (km²)</translation>
    </message>
    <message>
      <source>Expected area</source>
      <translation>面積の期待値</translation>
    </message>
    <message>
      <source>Building damage</source>
      <translation>建物被害</translation>
    </message>
    <message>
      <source>A short borehole can check an estimate only to the depth where it ends, so the estimate is counted to that depth. The last two rows show the other ways to compare. With no cell around a held-out borehole, the representative borehole is the nearest one.</source>
      <translation>掘進長の足りない孔で検証できるのはその深さまでなので、推定値も同じ深さまでで比べています。最後の 2 行は別の比べ方です。除いた孔にはメッシュがないため、代表ボーリングは最寄りの孔とします。</translation>
    </message>
    <message>
      <source>Observed liquefaction</source>
      <translation>液状化の実績</translation>
    </message>
    <message>
      <source>Cross-validation of PL</source>
      <translation>PL 値の交差検証</translation>
    </message>
    <message>
      <source>Actual PL</source>
      <translation>実際の PL 値</translation>
    </message>
    <message>
      <source>Estimated PL</source>
      <translation>推定 PL 値</translation>
    </message>
    <message>
      <source>Each borehole is left out in turn, and estimated from the rest.</source>
      <translation>孔を 1 本ずつ除き、残りの孔から推定しました。</translation>
    </message>
    <message>
      <source>Each borehole is left out with all others within {buffer:g} m.</source>
      <translation>各孔を、{buffer:g} m 以内のほかの孔とともに除いて推定しています。</translation>
    </message>
    <message>
      <source>RMSE of PL</source>
      <translation>PL 値の RMSE</translation>
    </message>
    <message>
      <source>Bias (estimate minus actual)</source>
      <translation>偏り（推定値 − 実際の値）</translation>
    </message>
    <message>
      <source>PL over 15 shown as the top class</source>
      <translation>PL 値 15 超を最も高い区分と推定</translation>
    </message>
    <message>
      <source>PL over 15 shown lower, but marked</source>
      <translation>PL 値 15 超を低く推定したが「おそれあり」の印が付く</translation>
    </message>
    <message>
      <source>PL over 15 shown as 5 or less</source>
      <translation>PL 値 15 超を 5 以下と推定（見逃し）</translation>
    </message>
    <message>
      <source>At or under the 90th percentile (ideally 90%)</source>
      <translation>90 パーセンタイル以下に収まった割合（理想は 90%）</translation>
    </message>
    <message>
      <source>Brier score of the chance of PL over 15 (that of the base rate); lower is better</source>
      <translation>PL &gt; 15 の確率のブライアスコア（かっこ内は一律の確率の場合。小さいほどよい）</translation>
    </message>
    <message>
      <source>RMSE / bias, full-length boreholes only</source>
      <translation>RMSE / 偏り: 掘進長が十分な孔のみ</translation>
    </message>
    <message>
      <source>RMSE / bias, 20 m estimates against all boreholes as logged</source>
      <translation>RMSE / 偏り: 20 m までの推定値と全孔の比較</translation>
    </message>
    <message>
      <source>Actual (rows) and estimated (columns)</source>
      <translation>実際（行）と推定（列）</translation>
    </message>
    <message>
      <source>Missed high-risk boreholes</source>
      <translation>見逃した危険度の高い孔</translation>
    </message>
    <message>
      <source>Observed (points, or km²)</source>
      <translation>実績（地点数または km²）</translation>
    </message>
    <message>
      <source>Share caught (%)</source>
      <translation>捕捉率 (%)</translation>
    </message>
    <message>
      <source>One variogram, fitted to all the boreholes, is used for every estimate.</source>
      <translation>全孔から求めた 1 つのバリオグラムを、すべての推定に使っています。</translation>
    </message>
    <message>
      <source>Variogram</source>
      <translation>バリオグラム</translation>
    </message>
    <message>
      <source>Semivariance of PL at 300 gal</source>
      <translation>PL 値（300 gal）のセミバリアンス</translation>
    </message>
    <message>
      <source>The errors come from leaving out each borehole in turn, under the median shaking. This volume is for looking at the ground: a PL summed from it is far too low.</source>
      <translation>誤差は、地震動の中央値のもとでボーリングを 1 本ずつ除いて求めています。この 3 次元分布は地盤の形を見るためのもので、ここから積分した PL 値は大幅に過小になります。</translation>
    </message>
    <message>
      <source>3-D ground: kriging of {variable}</source>
      <translation>3 次元分布: {variable} 値のクリギング</translation>
    </message>
    <message>
      <source>With each of {holes:,} boreholes left out, the expected thickness averages {expected:.2f} m against an actual {actual:.2f} m. The chance has a Brier score of {brier:.3f}, against {base:.3f} for the base rate.</source>
      <translation>{holes:,} 本の孔を 1 本ずつ除いて確かめると、液状化層厚の期待値は平均 {expected:.2f} m、実際は平均 {actual:.2f} m でした。確率のブライアスコアは {brier:.3f}（平均的な発生率による予測では {base:.3f}）です。</translation>
    </message>
    <message>
      <source>Slice</source>
      <translation>スライス</translation>
    </message>
    <message>
      <source>Nugget</source>
      <translation>ナゲット</translation>
    </message>
    <message>
      <source>Partial sill</source>
      <translation>パーシャルシル</translation>
    </message>
    <message>
      <source>Range (m)</source>
      <translation>レンジ (m)</translation>
    </message>
    <message>
      <source>RMSE</source>
      <translation>RMSE</translation>
    </message>
    <message>
      <source>Mean absolute error</source>
      <translation>平均絶対誤差</translation>
    </message>
    <message>
      <source>Too few boreholes</source>
      <translation>ボーリング不足</translation>
    </message>
    <message>
      <source>Not fitted: {reason}</source>
      <translation>当てはめ不可: {reason}</translation>
    </message>
    <message>
      <source>One pooled from all slices</source>
      <translation>全スライス共通</translation>
    </message>
    <message>
      <source>“{name}” needs a name, an address with {fields}, and zoom levels from 0 to 24.</source>
      <translation>「{name}」には、名称、{fields} を含む URL、0～24 のズームレベルが必要です。</translation>
    </message>
    <message>
      <source>{name} has no tile at the centre of the view. It may not cover this area.</source>
      <translation>{name} には画面中央のタイルがありません。この地域は収録範囲外かもしれません。</translation>
    </message>
    <message>
      <source>The server of {name} cannot be reached. Check the network, the proxy settings and the address in the list.</source>
      <translation>{name} のサーバに接続できません。ネットワーク、プロキシの設定、一覧の URL を確認してください。</translation>
    </message>
    <message>
      <source>{problems:,} problems in the borehole layer; {holes:,} boreholes are left out. Prepare boreholes lists them all.</source>
      <translation>ボーリングのレイヤに問題点が {problems:,} 件あり、{holes:,} 本を除外します。「レイヤからボーリングを整える」ですべて確認できます。</translation>
    </message>
    <message>
      <source>{layer} has no features. Check its filter and selection, or choose another layer.</source>
      <translation>{layer} に地物がありません。フィルタや選択を確認するか、別のレイヤを選んでください。</translation>
    </message>
    <message>
      <source>The extent is empty. Choose a layer that has features, or draw one on the map.</source>
      <translation>領域が空です。地物のあるレイヤを選ぶか、地図上で領域を指定してください。</translation>
    </message>
    <message>
      <source>{name} holds intensity classes, such as {value}. Choose the unit JMA intensity class.</source>
      <translation>{name} には {value} などの震度階級が入っています。単位に「震度階級」を選んでください。</translation>
    </message>
    <message>
      <source>The legend of {path} is not saved, because another layer there has the same name. Choose another name to keep it.</source>
      <translation>同じ名前の別のレイヤがあるため、{path} の凡例は保存しません。凡例を残すには別の名前にしてください。</translation>
    </message>
    <message>
      <source>it does not open as a database</source>
      <translation>データベースとして開けません</translation>
    </message>
    <message>
      <source>the disk is nearly full</source>
      <translation>ディスクの空きが足りません</translation>
    </message>
    <message>
      <source>Another run is writing {path}. Wait for it, or choose another name.</source>
      <translation>別の処理が {path} に書き込んでいます。終わるのを待つか、別の名前にしてください。</translation>
    </message>
    <message>
      <source>{path} holds other tables. They stay, and the result is its table {table}.</source>
      <translation>{path} にはほかのテーブルがあります。それらは残し、結果はテーブル {table} に保存します。</translation>
    </message>
    <message>
      <source>{path} is an input of this run. Choose another name for the output.</source>
      <translation>{path} はこの処理の入力です。出力には別の名前を指定してください。</translation>
    </message>
    <message>
      <source>{path} is open in the project. Remove that layer, or choose another name.</source>
      <translation>{path} はプロジェクトで開かれています。そのレイヤを削除するか、別の名前を指定してください。</translation>
    </message>
    <message>
      <source>Two outputs are both {path}. Give each its own name.</source>
      <translation>2 つの出力がどちらも {path} になっています。別々の名前を指定してください。</translation>
    </message>
    <message>
      <source>{path} belongs to a Shapefile of the same name. Choose another name.</source>
      <translation>{path} は同じ名前のシェープファイルの一部です。別の名前にしてください。</translation>
    </message>
    <message>
      <source>{path} is a folder. Give the name of a file.</source>
      <translation>{path} はフォルダです。ファイル名を指定してください。</translation>
    </message>
    <message>
      <source>{path} holds other worksheets or layers, which would be lost. Choose another name.</source>
      <translation>{path} にはほかのシートやレイヤがあり、上書きすると失われます。別の名前にしてください。</translation>
    </message>
    <message>
      <source>These earlier fields are replaced: {fields}</source>
      <translation>次の既存のフィールドを新しい結果で置き換えます: {fields}</translation>
    </message>
    <message>
      <source>These fields are renamed to fit the output: {fields}</source>
      <translation>出力形式に合わせてフィールド名を変更しました: {fields}</translation>
    </message>
    <message>
      <source>The format of {name} cannot hold this result ({reason}). Save it as a GeoPackage.</source>
      <translation>{name} の形式ではこの結果を保存できません（{reason}）。GeoPackage で保存してください。</translation>
    </message>
    <message>
      <source>Give exactly one of: {labels}</source>
      <translation>次のどれか 1 つを指定してください: {labels}</translation>
    </message>
    <message>
      <source>The outline encloses no area. Draw it again.</source>
      <translation>輪郭に面積がありません。描き直してください。</translation>
    </message>
    <message>
      <source>Add a pond</source>
      <translation>池を追加</translation>
    </message>
    <message>
      <source>{layer} cannot be edited. Save a copy as a GeoPackage, or make a new pond layer.</source>
      <translation>{layer} は編集できません。GeoPackage にコピーするか、旧池沼のレイヤを新規作成してください。</translation>
    </message>
    <message>
      <source>{layer} is not a raster file. Export the area as a GeoTIFF first.</source>
      <translation>{layer} はラスタファイルではありません。先に対象の範囲を GeoTIFF にエクスポートしてください。</translation>
    </message>
    <message>
      <source>{layer} has no band {band}.</source>
      <translation>{layer} にバンド {band} はありません。</translation>
    </message>
    <message>
      <source>{layer} has no height here. Check its extent and CRS.</source>
      <translation>{layer} にはこの範囲の標高がありません。範囲と座標参照系を確認してください。</translation>
    </message>
    <message>
      <source>{layer} holds {value:g}, which is taken as no data.</source>
      <translation>{layer} の値 {value:g} はデータなしとして扱います。</translation>
    </message>
    <message>
      <source>{layer} is damaged and cannot be read. Get the file again.</source>
      <translation>{layer} は壊れていて読み込めません。ファイルを入手し直してください。</translation>
    </message>
    <message>
      <source>{layer} does not name its encoding, and is read as Shift_JIS.</source>
      <translation>{layer} には文字コードの指定がないため、Shift_JIS として読み込みました。</translation>
    </message>
    <message>
      <source>{layer} has no field {field}. Its fields are: {fields}</source>
      <translation>{layer} にフィールド {field} がありません。あるフィールド: {fields}</translation>
    </message>
    <message>
      <source>{layer} is not a polygon layer. Choose one that is.</source>
      <translation>{layer} はポリゴンのレイヤではありません。ポリゴンのレイヤを選んでください。</translation>
    </message>
    <message>
      <source>{layer} is a table without positions. Import it with Import boreholes, or choose a point layer.</source>
      <translation>{layer} は位置のない表です。「ボーリングを読み込む」で読み込むか、ポイントのレイヤを選んでください。</translation>
    </message>
    <message>
      <source>{layer} lies outside Japan. Its CRS ({crs}) is probably wrong: set it under Layer Properties &gt; Source.</source>
      <translation>{layer} が日本の外にあります。座標参照系（{crs}）が誤っていると思われます。レイヤのプロパティの「ソース」で設定してください。</translation>
    </message>
    <message>
      <source>{first}, against {second}</source>
      <translation>{first}（{second} との差）</translation>
    </message>
    <message>
      <source>Worst case of: {names}</source>
      <translation>次の最大ケース: {names}</translation>
    </message>
    <message>
      <source>Method: {method}</source>
      <translation>判定方法: {method}</translation>
    </message>
    <message>
      <source>Between boreholes: {estimator}</source>
      <translation>推定方法: {estimator}</translation>
    </message>
    <message>
      <source>Shaking: {size}</source>
      <translation>地震動: {size}</translation>
    </message>
    <message>
      <source>Seismic zone {zone}; the shaking is that on ground of type II</source>
      <translation>地域区分 {zone}（表示の地震動は II 種地盤の値）</translation>
    </message>
    <message>
      <source>{layer} has no CRS. Set it under Layer Properties &gt; Source.</source>
      <translation>{layer} に座標参照系（CRS）がありません。レイヤのプロパティの「ソース」で設定してください。</translation>
    </message>
    <message>
      <source>The data, and what was left out</source>
      <translation>使用した資料と除外したもの</translation>
    </message>
    <message>
      <source>{read:,} boreholes were read, and {used:,} of them are used. {excluded:,} were excluded by hand, and {untested:,} lack the tests to be assessed.</source>
      <translation>ボーリング {read:,} 本を読み込み、うち {used:,} 本を用いた（個別に除外したもの {excluded:,} 本、試験値がなく判定できないもの {untested:,} 本）。</translation>
    </message>
    <message>
      <source>Length of the boreholes: minimum, median, maximum (m)</source>
      <translation>掘進長の最小／中央値／最大 (m)</translation>
    </message>
    <message>
      <source>Boreholes that end above {depth:g} m</source>
      <translation>{depth:g} m に届かない孔の数</translation>
    </message>
    <message>
      <source>Logged water depth: minimum, median, maximum (m)</source>
      <translation>孔内水位の深さの最小／中央値／最大 (m)</translation>
    </message>
    <message>
      <source>Boreholes with no water level</source>
      <translation>水位の記載がない孔の数</translation>
    </message>
    <message>
      <source>The boreholes used</source>
      <translation>用いたボーリング</translation>
    </message>
    <message>
      <source>Item</source>
      <translation>項目</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>内容</translation>
    </message>
    <message>
      <source>Where the boreholes are</source>
      <translation>ボーリング位置図</translation>
    </message>
    <message>
      <source>Problems in the data</source>
      <translation>資料の問題点</translation>
    </message>
    <message>
      <source>The import found no problem.</source>
      <translation>読み込みで問題は見つからなかった。</translation>
    </message>
    <message>
      <source>The import listed {count:,} problems. The workbook of the data holds them all.</source>
      <translation>読み込みで {count:,} 件の問題点が見つかった。全件は「使用資料」の表（xlsx）に示す。</translation>
    </message>
    <message>
      <source>Problems, by what was done</source>
      <translation>問題点とその扱い</translation>
    </message>
    <message>
      <source>Data that could not be used ({shown:,} of {count:,})</source>
      <translation>使用できなかった資料（{count:,} 件中 {shown:,} 件）</translation>
    </message>
    <message>
      <source>Corrections and exclusions</source>
      <translation>修正と除外</translation>
    </message>
    <message>
      <source>No borehole was corrected or excluded by hand.</source>
      <translation>個別に修正または除外したボーリングはない。</translation>
    </message>
    <message>
      <source>not applied</source>
      <translation>未適用</translation>
    </message>
    <message>
      <source>Before</source>
      <translation>修正前</translation>
    </message>
    <message>
      <source>After</source>
      <translation>修正後</translation>
    </message>
    <message>
      <source>These were joined to the mesh: {files}</source>
      <translation>メッシュに付与した資料: {files}</translation>
    </message>
    <message>
      <source>The landform masks water, and sets hills apart.</source>
      <translation>微地形により、水域を除き、山地・丘陵・台地を低地と区別した。</translation>
    </message>
    <message>
      <source>No landform was used, so hills and water near a borehole are classed like the lowland.</source>
      <translation>微地形は用いていない。このため、ボーリングに近い山地や水域も低地と同じように区分されている。</translation>
    </message>
    <message>
      <source>{count:,} outlines of old ponds and improved ground were used.</source>
      <translation>旧池沼と地盤改良の範囲は {count:,} か所を反映した。</translation>
    </message>
    <message>
      <source>No old ponds were traced. Filled ponds and channels may liquefy more than the map shows.</source>
      <translation>旧池沼は反映していない。池や川を埋めた所は、図に示すより液状化しやすいことがある。</translation>
    </message>
    <message>
      <source>Old ponds, landform and heights</source>
      <translation>旧池沼・微地形・標高</translation>
    </message>
    <message>
      <source>The maps have no streets. Choose GSI's pale map, or show a layer of roads.</source>
      <translation>地図に背景がありません。地理院の淡色地図を選ぶか、道路などのレイヤを表示して書き出してください。</translation>
    </message>
    <message>
      <source>Tables</source>
      <translation>表</translation>
    </message>
    <message>
      <source>Chart</source>
      <translation>グラフ</translation>
    </message>
    <message>
      <source>The data</source>
      <translation>使用資料</translation>
    </message>
    <message>
      <source>Mesh</source>
      <translation>メッシュ</translation>
    </message>
    <message>
      <source>Results</source>
      <translation>結果</translation>
    </message>
    <message>
      <source>Report on liquefaction hazard</source>
      <translation>液状化危険度予測報告書</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>報告書</translation>
    </message>
    <message>
      <source>Maps</source>
      <translation>地図</translation>
    </message>
    <message>
      <source>For residents</source>
      <translation>住民向け</translation>
    </message>
    <message>
      <source>By district</source>
      <translation>地区別</translation>
    </message>
    <message>
      <source>Calculation sheets</source>
      <translation>液状化判定計算書</translation>
    </message>
    <message>
      <source>Liquefaction map</source>
      <translation>液状化マップ</translation>
    </message>
    <message>
      <source>At each depth of each borehole, FL is the soil's resistance R over the earthquake's load L. Soil with FL under 1 liquefies. PL sums the shortfall down to {depth:g} m, with more weight near the surface, and sets the class.</source>
      <translation>各ボーリングの深度ごとに、土の液状化強度 R を地震による荷重 L で割った FL を求め、FL が 1 未満の層は液状化すると判定する。その不足分を、浅い所ほど重く見て深さ {depth:g} m まで足し合わせたものが PL であり、この値で危険度を区分する。</translation>
    </message>
    <message>
      <source>z is the depth (m); σv and σv' the total and effective stress (kPa); γt the unit weight (kN/m³); N the blow count; FC the fines content (%); D50 the mean grain size (mm); PGA the peak acceleration (gal); and γcy the cyclic shear strain (%). * marks an assumed value.</source>
      <translation>ここに、z は深さ (m)、σv と σv' は全上載圧と有効上載圧 (kPa)、γt は単位体積重量 (kN/m³)、N は N 値、FC は細粒分含有率 (%)、D50 は平均粒径 (mm)、PGA は地表最大加速度 (gal)、γcy は繰返しせん断ひずみ (%) である。* は仮定した値を示す。</translation>
    </message>
    <message>
      <source>From boreholes to cells</source>
      <translation>ボーリングからメッシュへの推定</translation>
    </message>
    <message>
      <source>The classes</source>
      <translation>危険度の区分</translation>
    </message>
    <message>
      <source>Used for: {names}</source>
      <translation>適用した地震: {names}</translation>
    </message>
    <message>
      <source>Soil is assessed where all of these hold:</source>
      <translation>次のすべてに当てはまる土層を判定の対象とした。</translation>
    </message>
    <message>
      <source>The calculation runs as follows.</source>
      <translation>計算は次の式による。</translation>
    </message>
    <message>
      <source>It lies below the water table, and within {depth:g} m of the surface</source>
      <translation>地下水位より下で、地表から {depth:g} m 以内にある</translation>
    </message>
    <message>
      <source>FC is {fc:g}% or less; where it was not measured, the soil's name is sandy</source>
      <translation>FC が {fc:g}% 以下である（試験値がなければ、土質名が砂質土である）</translation>
    </message>
    <message>
      <source>; or else Ip is {ip:g} or less</source>
      <translation>か、Ip が {ip:g} 以下である</translation>
    </message>
    <message>
      <source>The water table is within {depth:g} m, D50 ≤ 10 mm and D10 ≤ 1 mm</source>
      <translation>地下水位が {depth:g} m 以内で、D50 ≤ 10 mm かつ D10 ≤ 1 mm である</translation>
    </message>
    <message>
      <source>It is not logged as Pleistocene or older</source>
      <translation>更新世以前の地層と記載されていない</translation>
    </message>
    <message>
      <source>The {count:g} nearest boreholes are each assessed under the cell's shaking. Their PL and settlement are averaged with ordinary-kriging weights.</source>
      <translation>近くのボーリング {count:g} 本をそのメッシュの地震動で判定し、PL 値と沈下量を通常クリギングの重みで平均した。</translation>
    </message>
    <message>
      <source>Each cell takes the worst borehole inside it, or else the nearest.</source>
      <translation>メッシュ内で最も危険な孔、なければ最も近い孔で代表させた。</translation>
    </message>
    <message>
      <source>A cell with no borehole within {reach:,.0f} m has no data.</source>
      <translation>{reach:,.0f} m 以内にボーリングのないメッシュは「データなし」とした。</translation>
    </message>
    <message>
      <source>Lowland is the exception, out to {reach:,.0f} m, and is marked.</source>
      <translation>ただし低地は {reach:,.0f} m まで推定し、図に印を付けた。</translation>
    </message>
    <message>
      <source>No cell is classed lower than a borehole inside it.</source>
      <translation>メッシュの区分は、その中にあるボーリングの区分より低くしない。</translation>
    </message>
    <message>
      <source>Cells are classed by the 90th percentile of PL.</source>
      <translation>メッシュの区分には PL 値の 90 パーセンタイルを用いた。</translation>
    </message>
    <message>
      <source>A cell takes the highest class if more than {share:g}% of it is an old pond.</source>
      <translation>旧池沼が面積の {share:g}% を超えるメッシュは最も高い区分とした。</translation>
    </message>
    <message>
      <source>A cell on an old pond takes the highest class.</source>
      <translation>旧池沼にかかるメッシュは最も高い区分とした。</translation>
    </message>
    <message>
      <source>A cell takes the lowest class if at least {share:g}% of it is improved ground.</source>
      <translation>地盤改良済みの範囲が面積の {share:g}% 以上のメッシュは最も低い区分とした。</translation>
    </message>
    <message>
      <source>Settings and assumed values</source>
      <translation>計算条件と仮定した値</translation>
    </message>
    <message>
      <source>Settings</source>
      <translation>計算条件</translation>
    </message>
    <message>
      <source>Soil values</source>
      <translation>土質定数</translation>
    </message>
    <message>
      <source>Where a value was not measured, it was taken from the soil's name or its N value. The tables show what was really used.</source>
      <translation>試験値のない土質定数は、土質名または N 値から仮定した。実際に用いた値を以下の表に示す。</translation>
    </message>
    <message>
      <source>Yes</source>
      <translation>はい</translation>
    </message>
    <message>
      <source>No</source>
      <translation>いいえ</translation>
    </message>
    <message>
      <source>Assumed values of the commonest soils assessed</source>
      <translation>判定対象となった主な土質の仮定値</translation>
    </message>
    <message>
      <source>Total length (m)</source>
      <translation>延長 (m)</translation>
    </message>
    <message>
      <source>With FC measured (%)</source>
      <translation>FC の試験値がある割合 (%)</translation>
    </message>
    <message>
      <source>Length assessed, and why the rest was not</source>
      <translation>判定した層の延長と、対象外の理由</translation>
    </message>
    <message>
      <source>Each cell is an estimate for its area. Whether one lot is safe takes a survey of that lot, and a cell with no data is not known to be safe.</source>
      <translation>各メッシュの値はその一帯の推定値である。個々の宅地の安全性を確かめるには地盤調査が必要であり、「データなし」は安全を意味しない。</translation>
    </message>
    <message>
      <source>Outline</source>
      <translation>概要</translation>
    </message>
    <message>
      <source>This report estimates liquefaction in {name} under {scenarios:,} scenarios, from {holes:,} boreholes. It covers {area:,.1f} km² in {cells:,} cells ({mesh}).</source>
      <translation>本報告書は、{name}について、ボーリング {holes:,} 本をもとに、想定地震 {scenarios:,} ケースの液状化危険度を予測したものである。対象は {area:,.1f} km²（{mesh} {cells:,} 個）である。</translation>
    </message>
    <message>
      <source>{name}: {area:,.2f} km², or {share:.1f}% of the whole, is classed “{word}”. {unknown:.1f}% has no data.</source>
      <translation>{name}: 危険度が「{word}」となる面積は {area:,.2f} km²（全体の {share:.1f}%）である。データがなく判定できない範囲は {unknown:.1f}% である。</translation>
    </message>
    <message>
      <source>Settlement from liquefaction</source>
      <translation>液状化による沈下量</translation>
    </message>
    <message>
      <source>Area by district, in km²</source>
      <translation>地区別の面積 (km²)</translation>
    </message>
    <message>
      <source>Area by class</source>
      <translation>危険度別の面積</translation>
    </message>
    <message>
      <source>A cell is classed by its estimate, and the ground in it varies both ways. Allowing for that, {area:,.2f} km² is expected to have PL over {limit:g}.</source>
      <translation>メッシュは推定値で区分しており、実際の地盤はその上下にばらつく。これを考慮すると、PL 値が {limit:g} を超える面積の期待値は {area:,.2f} km² である。</translation>
    </message>
    <message>
      <source>Total</source>
      <translation>全体</translation>
    </message>
    <message>
      <source>Comparison</source>
      <translation>比較</translation>
    </message>
    <message>
      <source>The worst case takes each cell's highest class under any of the scenarios.</source>
      <translation>最大ケースは、メッシュごとに各想定地震のうち最も高い区分をとったものである。</translation>
    </message>
    <message>
      <source>Area by scenario, in km²</source>
      <translation>想定地震別の面積 (km²)</translation>
    </message>
    <message>
      <source>Share of each class</source>
      <translation>危険度別の面積の割合</translation>
    </message>
    <message>
      <source>The first is classed higher in {higher:,} cells, the same in {same:,}, and lower in {lower:,}. In {unknown:,}, one of the two has no class.</source>
      <translation>前者の区分のほうが高いメッシュは {higher:,} 個、同じものは {same:,} 個、低いものは {lower:,} 個である。{unknown:,} 個は、いずれかに区分がなく比較できない。</translation>
    </message>
    <message>
      <source>Difference in class</source>
      <translation>危険度区分の差</translation>
    </message>
    <message>
      <source>Accuracy in this region</source>
      <translation>この地域での推定精度</translation>
    </message>
    <message>
      <source>Each borehole was left out in turn, and its PL estimated from the others. Boreholes come in clusters, so this was repeated with their neighbours left out too, which is nearer to the case of undrilled ground. It tests the step from boreholes to cells, without the landform; not the FL method or the scenario.</source>
      <translation>ボーリングを 1 本ずつ除き、その PL 値を残りの孔から推定して実際の値と比べた。ボーリングは近接して行われることが多いため、未調査の地点に近い条件として、周辺の孔もあわせて除いた場合も示す。これは孔からメッシュへの推定（微地形は考慮しない）の検証であり、FL 法や想定地震そのものの検証ではない。</translation>
    </message>
    <message>
      <source>The accuracy could not be measured.</source>
      <translation>推定精度は求められなかった。</translation>
    </message>
    <message>
      <source>With the neighbours left out too, it could not be measured. Undrilled ground is less certain than shown here.</source>
      <translation>周辺の孔も除いた場合の精度は求められなかった。未調査の地点の誤差は、ここに示す値より大きい。</translation>
    </message>
    <message>
      <source>With all within {buffer:g} m left out</source>
      <translation>{buffer:g} m 以内の孔も除いた場合</translation>
    </message>
    <message>
      <source>With one borehole left out</source>
      <translation>1 本ずつ除いた場合</translation>
    </message>
    <message>
      <source>{test}, PL is off by {rmse:.1f} (RMSE). Of {high:,} boreholes with PL over 15, {missed:,} are estimated at 5 or less.</source>
      <translation>{test}、PL 値の誤差 (RMSE) は {rmse:.1f} である。PL 値が 15 を超える {high:,} 本のうち、5 以下と推定されたものは {missed:,} 本である。</translation>
    </message>
    <message>
      <source>Estimated and actual PL; the shaded boreholes are missed</source>
      <translation>PL 値の推定値と実際の値。色を付けた範囲が見逃し</translation>
    </message>
    <message>
      <source>Limits and sources</source>
      <translation>適用の限界と出典</translation>
    </message>
    <message>
      <source>Limits</source>
      <translation>適用の限界</translation>
    </message>
    <message>
      <source>Another earthquake, longer shaking or a higher water table would give another map.</source>
      <translation>想定と異なる地震、長く続く揺れ、地下水位の上昇があれば、結果は変わる。</translation>
    </message>
    <message>
      <source>The ground is as it was when it was drilled. Later fill and improvement count only where they were entered.</source>
      <translation>地盤は調査時点のものである。その後の盛土や地盤改良は、入力したものに限って反映している。</translation>
    </message>
    <message>
      <source>Settlement is that of level, open ground. Houses can sink further, and ground can flow near quays and slopes.</source>
      <translation>沈下量は、建物のない水平な地盤のものである。建物はさらに沈むことがあり、護岸や斜面の近くでは側方流動のおそれがある。</translation>
    </message>
    <message>
      <source>The formulas follow public statements of the standards, and were not checked against the standards' own text.</source>
      <translation>計算式は、各基準を引用した公開資料によるものであり、基準の原文とは照合していない。</translation>
    </message>
    <message>
      <source>Sources</source>
      <translation>出典</translation>
    </message>
    <message>
      <source>PL and its classes: Iwasaki and others (1980)</source>
      <translation>PL 値とその区分: 岩崎ほか (1980)</translation>
    </message>
    <message>
      <source>Conversion of the shaking: {source}</source>
      <translation>地震動の換算: {source}</translation>
    </message>
    <message>
      <source>Shaking from the fault: Si and Midorikawa (1999)</source>
      <translation>断層からの地震動: 司・翠川 (1999)</translation>
    </message>
    <message>
      <source>that of AIJ's recommendations for building foundations</source>
      <translation>日本建築学会「建築基礎構造設計指針」の図</translation>
    </message>
    <message>
      <source>Chart of cyclic shear strain: {source}</source>
      <translation>繰返しせん断ひずみ: {source}</translation>
    </message>
    <message>
      <source>The mesh will have no field {field}. Choose the table or layer that has it, or one of: {fields}</source>
      <translation>メッシュにフィールド {field} がありません。このフィールドを含む表やレイヤを選ぶか、次の中から選んでください：{fields}</translation>
    </message>
    <message>
      <source>Enter AVS30, or first choose J-SHIS's table of surface ground under “Landform and heights”.</source>
      <translation>AVS30 を入力するか、先に「地形と標高」で J-SHIS の表層地盤の表を選んでください。</translation>
    </message>
    <message>
      <source>Done</source>
      <translation>済</translation>
    </message>
    <message>
      <source>Out of date</source>
      <translation>要再計算</translation>
    </message>
    <message>
      <source>Not yet</source>
      <translation>未</translation>
    </message>
    <message>
      <source>Districts</source>
      <translation>地区</translation>
    </message>
    <message>
      <source>{place}: “{key}” is unknown. Did you mean “{likely}”?</source>
      <translation>{place}：「{key}」という項目はありません。「{likely}」の誤りではありませんか。</translation>
    </message>
    <message>
      <source>{place}: “{key}” has no effect there. Remove it, or write “{likely}” under {home}.</source>
      <translation>{place}：「{key}」はこの場所では無効です。削除するか、{home} の中に「{likely}」と書いてください。</translation>
    </message>
    <message>
      <source>{place}: “{key}” is not used.</source>
      <translation>{place}：「{key}」は計算には使いません。</translation>
    </message>
    <message>
      <source>{place}: “{key}” cannot be set there. Correct or remove it.</source>
      <translation>{place}：「{key}」はこの場所には指定できません。修正するか削除してください。</translation>
    </message>
    <message>
      <source>{place}: {key} cannot be {value}. It must be {expected}.</source>
      <translation>{place}：{key} に {value} は指定できません。指定できる値：{expected}</translation>
    </message>
    <message>
      <source>a whole number from 0 to {high}</source>
      <translation>0～{high} の整数</translation>
    </message>
    <message>
      <source>a number from {low:g} to {high:g}</source>
      <translation>{low:g}～{high:g} の数値</translation>
    </message>
    <message>
      <source>true or false</source>
      <translation>true または false</translation>
    </message>
    <message>
      <source>“west,east,south,north [CRS]”. For a layer, use AREA</source>
      <translation>「西,東,南,北 [座標参照系]」の形式（レイヤは AREA で指定します）</translation>
    </message>
    <message>
      <source>text in quotation marks</source>
      <translation>引用符で囲んだ文字列</translation>
    </message>
    <message>
      <source>{holes:,} boreholes, {problems:,} problems, {corrected:,} corrected</source>
      <translation>{holes:,} 孔、問題点 {problems:,} 件、修正 {corrected:,} 孔</translation>
    </message>
    <message>
      <source>Your own mesh</source>
      <translation>手持ちのメッシュ</translation>
    </message>
    <message>
      <source>{count:,} cells</source>
      <translation>{count:,} メッシュ</translation>
    </message>
    <message>
      <source>with districts</source>
      <translation>地区あり</translation>
    </message>
    <message>
      <source>Optional</source>
      <translation>省略できます</translation>
    </message>
    <message>
      <source>{count:,} outlines</source>
      <translation>{count:,} か所</translation>
    </message>
    <message>
      <source>Add one.</source>
      <translation>「追加」で設定してください。</translation>
    </message>
    <message>
      <source>{count:,} warnings</source>
      <translation>注意 {count:,} 件</translation>
    </message>
    <message>
      <source>{path} is missing. What was made from it earlier is still used.</source>
      <translation>{path} が見つかりません。以前に読み込んだ内容をそのまま使っています。</translation>
    </message>
    <message>
      <source>Houses</source>
      <translation>住宅</translation>
    </message>
    <message>
      <source>Steep slopes</source>
      <translation>急傾斜地</translation>
    </message>
    <message>
      <source>Quays and revetments</source>
      <translation>岸壁・護岸</translation>
    </message>
    <message>
      <source>Section lines</source>
      <translation>断面線</translation>
    </message>
    <message>
      <source>Railway</source>
      <translation>鉄道</translation>
    </message>
    <message>
      <source>Main roads</source>
      <translation>幹線道路</translation>
    </message>
    <message>
      <source>Streets</source>
      <translation>道路</translation>
    </message>
    <message>
      <source>Sea and river</source>
      <translation>海・川</translation>
    </message>
    <message>
      <source>Sample town (synthetic)</source>
      <translation>サンプルの町（架空）</translation>
    </message>
    <message>
      <source>Inland earthquake (invented)</source>
      <translation>内陸直下の地震（架空）</translation>
    </message>
    <message>
      <source>Offshore earthquake (invented)</source>
      <translation>沖合の地震（架空）</translation>
    </message>
    <message>
      <source>Old map (synthetic)</source>
      <translation>旧版地図（架空）</translation>
    </message>
    <message>
      <source>Meiji era (invented)</source>
      <translation>明治期（架空）</translation>
    </message>
    <message>
      <source>{path} is missing. Put it back. To go on without ponds, delete the folder results too.</source>
      <translation>{path} が見つかりません。元の場所に戻してください。旧池沼なしで続けるときは、results フォルダも削除してください。</translation>
    </message>
    <message>
      <source>{path} is missing. Put it back. To go on without corrections, delete the folder results too.</source>
      <translation>{path} がありません。元に戻してください。修正なしで続ける場合は、results フォルダも削除してください。</translation>
    </message>
    <message>
      <source>Logs, a point for each interval</source>
      <translation>柱状図（区間ごとの点）</translation>
    </message>
    <message>
      <source>Logs</source>
      <translation>柱状図データ</translation>
    </message>
    <message>
      <source>Risk by hole</source>
      <translation>孔ごとの危険度</translation>
    </message>
    <message>
      <source>Scenarios</source>
      <translation>想定地震</translation>
    </message>
    <message>
      <source>{path} already holds a study. Open it, or choose another folder.</source>
      <translation>{path} にはすでに調査があります。その調査を開くか、別のフォルダを選んでください。</translation>
    </message>
    <message>
      <source>A study's file is called {name}. Choose that, or give it back its name.</source>
      <translation>調査ファイルの名前は {name} です。そのファイルを選ぶか、名前を元に戻してください。</translation>
    </message>
    <message>
      <source>In {path}, “{part}” is not as LiqMap writes it. Correct it, or restore the file from a backup.</source>
      <translation>{path} の「{part}」が正しい形式ではありません。修正するか、バックアップから戻してください。</translation>
    </message>
    <message>
      <source>Give the scenario a name that no other in the study has.</source>
      <translation>想定地震には、この調査のほかの地震と違う名称を付けてください。</translation>
    </message>
    <message>
      <source>The study has no boreholes yet. Choose them under “Boreholes”.</source>
      <translation>ボーリングがまだありません。「ボーリング」の「選択」で指定してください。</translation>
    </message>
    <message>
      <source>{path} is missing or cannot be read. Put it back, or choose it again under “{stage}”.</source>
      <translation>{path} がないか、読み込めません。元に戻すか、「{stage}」で選び直してください。</translation>
    </message>
    <message>
      <source>Another run is recalculating or delivering this study. Wait for it to end.</source>
      <translation>この調査は、別の処理が再計算中または成果品の作成中です。終わるまでお待ちください。</translation>
    </message>
    <message>
      <source>An input or a result changed during the run. Recalculate again.</source>
      <translation>計算中に入力または結果のファイルが変更されました。もう一度再計算してください。</translation>
    </message>
    <message>
      <source>Hazard map (red-purple to light blue)</source>
      <translation>ハザードマップ配色（赤紫～水色）</translation>
    </message>
    <message>
      <source>Traditional (red, yellow, green, pale blue)</source>
      <translation>従来の配色（赤・黄・緑・水色）</translation>
    </message>
    <message>
      <source>Short boreholes: may be worse</source>
      <translation>掘進長不足（過小のおそれ）</translation>
    </message>
    <message>
      <source>Grey grid: from distant boreholes</source>
      <translation>遠方の孔から推定</translation>
    </message>
    <message>
      <source>Old pond: not shown by the value</source>
      <translation>旧池沼（値には未反映）</translation>
    </message>
    <message>
      <source>PL 90%</source>
      <translation>PL 90%値</translation>
    </message>
    <message>
      <source>May be “{name}”: chance {chance:.0%} or more</source>
      <translation>「{name}」のおそれ {chance:.0%}～</translation>
    </message>
    <message>
      <source>Outlined: classed by a borehole's PL</source>
      <translation>枠: 孔の PL 値で区分</translation>
    </message>
    <message>
      <source>The landform liquefies very readily</source>
      <translation>液状化しやすい地形</translation>
    </message>
    <message>
      <source>Old pond: set to {name}</source>
      <translation>旧池沼（{name}）</translation>
    </message>
    <message>
      <source>Improved ground: set to {name}</source>
      <translation>地盤改良済み（{name}）</translation>
    </message>
    <message>
      <source>Direction of flow</source>
      <translation>流動方向</translation>
    </message>
    <message>
      <source>Within 100 m of a quay: may be far larger</source>
      <translation>護岸 100 m 以内（増大の恐れ）</translation>
    </message>
    <message>
      <source>On an old pond: survey needed</source>
      <translation>旧池沼の上（要調査）</translation>
    </message>
    <message>
      <source>tilt under 1/100</source>
      <translation>1/100 未満</translation>
    </message>
    <message>
      <source>1/20 or more</source>
      <translation>1/20 以上</translation>
    </message>
    <message>
      <source>No data, or outside the model's range</source>
      <translation>データなし・適用範囲外</translation>
    </message>
    <message>
      <source>Short boreholes or outside the model's range</source>
      <translation>掘進長不足・適用範囲外</translation>
    </message>
    <message>
      <source>No improvement needed</source>
      <translation>改良不要</translation>
    </message>
    <message>
      <source>{metres} m of improvement</source>
      <translation>改良厚 {metres} m</translation>
    </message>
    <message>
      <source>Other (taken as a pond)</source>
      <translation>その他（池として扱う）</translation>
    </message>
    <message>
      <source>Estimate too low by over 5</source>
      <translation>5 を超える過小推定</translation>
    </message>
    <message>
      <source>Within 5</source>
      <translation>誤差 5 以内</translation>
    </message>
    <message>
      <source>Estimate too high by over 5</source>
      <translation>5 を超える過大推定</translation>
    </message>
    <message>
      <source>intensity 4 or less</source>
      <translation>震度4以下</translation>
    </message>
    <message>
      <source>Two classes higher or more</source>
      <translation>2 区分以上高い</translation>
    </message>
    <message>
      <source>One class higher</source>
      <translation>1 区分高い</translation>
    </message>
    <message>
      <source>The same class</source>
      <translation>同じ区分</translation>
    </message>
    <message>
      <source>One class lower</source>
      <translation>1 区分低い</translation>
    </message>
    <message>
      <source>Two classes lower or more</source>
      <translation>2 区分以上低い</translation>
    </message>
    <message>
      <source>No class in one of the maps</source>
      <translation>どちらかに区分がない</translation>
    </message>
    <message>
      <source>Suggested site</source>
      <translation>候補地点</translation>
    </message>
    <message>
      <source>Boundary</source>
      <translation>境界</translation>
    </message>
    <message>
      <source>Housing-lot rank (for M7.5 and 200 gal)</source>
      <translation>宅地の判定ランク（M7.5・200 gal 用）</translation>
    </message>
    <message>
      <source>Depth of the water table</source>
      <translation>地下水位の深さ</translation>
    </message>
    <message>
      <source>Liquefied thickness</source>
      <translation>液状化層厚</translation>
    </message>
    <message>
      <source>Building damage by tilt</source>
      <translation>傾斜による建物被害</translation>
    </message>
    <message>
      <source>Shallow improvement needed</source>
      <translation>必要な表層改良厚</translation>
    </message>
    <message>
      <source>Cross-validation errors</source>
      <translation>交差検証の誤差</translation>
    </message>
    <message>
      <source>Suggested borehole sites</source>
      <translation>追加ボーリングの候補地点</translation>
    </message>
    <message>
      <source>Seismic intensity</source>
      <translation>震度</translation>
    </message>
    <message>
      <source>Expected liquefied thickness</source>
      <translation>液状化層厚の期待値</translation>
    </message>
    <message>
      <source>Holes, one point each</source>
      <translation>ボーリング（1 孔 1 点）</translation>
    </message>
    <message>
      <source>Districts: outlines and names</source>
      <translation>地区（境界と名称）</translation>
    </message>
    <message>
      <source>1. Prepare the data</source>
      <translation>1. データの準備</translation>
    </message>
    <message>
      <source>2. Assess liquefaction</source>
      <translation>2. 液状化判定</translation>
    </message>
    <message>
      <source>3. Old ponds</source>
      <translation>3. 旧池沼</translation>
    </message>
    <message>
      <source>4. Check the map</source>
      <translation>4. マップの検証</translation>
    </message>
    <message>
      <source>5. 3-D ground and lateral flow</source>
      <translation>5. 3 次元分布と側方流動</translation>
    </message>
    <message>
      <source>6. Buildings and slopes</source>
      <translation>6. 建物と斜面</translation>
    </message>
    <message>
      <source>7. Reports and printing</source>
      <translation>7. 帳票と印刷</translation>
    </message>
    <message>
      <source>8. Whole workflows</source>
      <translation>8. 一連の手順（モデル）</translation>
    </message>
    <message>
      <source>Needs:</source>
      <translation>入力:</translation>
    </message>
    <message>
      <source>Gives:</source>
      <translation>出力:</translation>
    </message>
    <message>
      <source>Cancelled. No result was kept.</source>
      <translation>中止しました。結果は保存していません。</translation>
    </message>
    <message>
      <source>There is not enough memory. Use a coarser mesh or a smaller area.</source>
      <translation>メモリが足りません。メッシュを粗くするか、範囲を狭くしてください。</translation>
    </message>
    <message>
      <source>An internal error occurred in LiqMap ({error}). Please report it, with the LiqMap tab of the message log.</source>
      <translation>LiqMap の内部で不具合が起きました（{error}）。ログメッセージの LiqMap タブの内容を添えてご報告ください。</translation>
    </message>
    <message>
      <source>Apply old ponds and improved ground</source>
      <translation>旧池沼・地盤改良を反映</translation>
    </message>
    <message>
      <source>Forces cells on an old pond, marsh or channel to the highest class, and cells on improved ground to the lowest. Run it again after editing the ponds: it starts from the computed class.</source>
      <translation>旧池沼・旧河道にかかるメッシュを最も高い区分に、地盤改良済みのメッシュを最も低い区分に補正します。計算上の区分からやり直すので、旧池沼を編集した後に何度でも実行できます。</translation>
    </message>
    <message>
      <source>An assessed mesh, and any polygon layers. A feature whose kind is improved ground is never taken for a pond.</source>
      <translation>判定済みのメッシュと、任意のポリゴンレイヤ。種別が「地盤改良済み」の地物を旧池沼として扱うことはありません。</translation>
    </message>
    <message>
      <source>The mesh with its classes forced and hatched. PL and settlement keep their computed values.</source>
      <translation>区分を補正し、網掛けで示したメッシュ。PL 値と沈下量は計算値のままです。</translation>
    </message>
    <message>
      <source>Earlier ponds stay until you give a pond layer or clear them. Improved ground must be given each time.</source>
      <translation>反映済みの旧池沼は、旧池沼のレイヤを指定し直すか解除するまで残ります。地盤改良は毎回指定してください。</translation>
    </message>
    <message>
      <source>Assessed mesh</source>
      <translation>判定済みのメッシュ</translation>
    </message>
    <message>
      <source>Liquefaction risk with old ponds</source>
      <translation>液状化危険度（旧池沼を反映）</translation>
    </message>
    <message>
      <source>Apply a legend</source>
      <translation>凡例を適用</translation>
    </message>
    <message>
      <source>Draws an existing result by another value, wording, palette or language.</source>
      <translation>既存の結果を、別の項目・表現・配色・言語で表示します。</translation>
    </message>
    <message>
      <source>Any LiqMap result that has the fields of the chosen map.</source>
      <translation>表示したい項目のフィールドを持つ LiqMap の結果。</translation>
    </message>
    <message>
      <source>The same layer, restyled. Its values do not change, so risk_name keeps the wording of the run.</source>
      <translation>凡例を変えた同じレイヤ。属性値は変わらないため、risk_name は判定時の表現のままです。</translation>
    </message>
    <message>
      <source>Result layer</source>
      <translation>結果のレイヤ</translation>
    </message>
    <message>
      <source>What to show</source>
      <translation>表示する項目</translation>
    </message>
    <message>
      <source>Colours</source>
      <translation>配色</translation>
    </message>
    <message>
      <source>Keep the legend with the file</source>
      <translation>凡例をファイルに保存する</translation>
    </message>
    <message>
      <source>Assess boreholes (FL, PL)</source>
      <translation>ボーリングごとの液状化判定（FL・PL）</translation>
    </message>
    <message>
      <source>Computes FL for each depth interval, and PL and settlement for each borehole.</source>
      <translation>深度区間ごとの FL 値と、ボーリングごとの PL 値・沈下量を計算します。</translation>
    </message>
    <message>
      <source>A borehole layer, and the shaking: one of its fields, or one value.</source>
      <translation>ボーリングのレイヤと地震動（そのレイヤのフィールド、または 1 つの値）。</translation>
    </message>
    <message>
      <source>A point for each borehole with PL, settlement, risk class and housing-lot rank; and a table of every interval, with the reason where it was not assessed.</source>
      <translation>PL 値・沈下量・危険度区分・宅地の判定ランクを持つ孔ごとのポイントと、判定しない理由を含む全区間の表。</translation>
    </message>
    <message>
      <source>A borehole that ends above 20 m in soft ground gives a lower bound, and is marked.</source>
      <translation>軟らかい地盤のまま 20 m より浅く終わる孔の結果は下限値で、印が付きます。</translation>
    </message>
    <message>
      <source>Risk at boreholes</source>
      <translation>ボーリング地点の液状化危険度</translation>
    </message>
    <message>
      <source>Liquefaction map (assess mesh)</source>
      <translation>液状化マップを作成（メッシュ判定）</translation>
    </message>
    <message>
      <source>Makes the liquefaction map. Each cell's nearest boreholes are assessed under that cell's own shaking, and their results are combined.</source>
      <translation>中心となる機能です。各メッシュの周辺のボーリングをそのメッシュの地震動で判定し、結果を重み付けして合成します。</translation>
    </message>
    <message>
      <source>A borehole layer, a mesh (any polygons), and the shaking: a field of the mesh, or one value. Old ponds are optional.</source>
      <translation>ボーリングのレイヤ、メッシュ（任意のポリゴン）、地震動（メッシュのフィールド、または 1 つの値）。旧池沼は任意です。</translation>
    </message>
    <message>
      <source>Two layers with the same fields, one drawn by risk and one by settlement. Each cell also has its uncertainty (pl_sd, pl_p90, p_high) and housing-lot rank.</source>
      <translation>同じ属性を持つ、危険度と沈下量の 2 つのレイヤ。各メッシュには推定誤差（pl_sd・pl_p90・p_high）と宅地の判定ランクも入ります。</translation>
    </message>
    <message>
      <source>A cell is never of a lower class than a borehole inside it; such cells are outlined. A light hatch marks cells where the chance of PL over 15 is 25% or more.</source>
      <translation>メッシュの区分は、その中のボーリングより低くなりません。引き上げたメッシュは枠で囲みます。PL 値が 15 を超える確率が 25% 以上のメッシュには細い斜線を重ねます。</translation>
    </message>
    <message>
      <source>With a landform field, water is masked, upland is not assessed unless a borehole in the cell shows that it should be, and lowland is estimated from more distant boreholes too. Without boreholes, the field alone gives the landform's tendency to liquefy.</source>
      <translation>微地形を指定すると、水域は対象区域外、山地・丘陵・台地は判定対象外（メッシュ内のボーリングに対象層がある場合を除く）となり、低地は遠方のボーリングからも推定します。ボーリングがなくても、地形による液状化傾向を表示できます。</translation>
    </message>
    <message>
      <source>A cell with no borehole within the maximum distance is drawn as no data. A cell's value is an estimate for the area, not a survey of any one lot.</source>
      <translation>近くにボーリングのないメッシュは「データなし」になります。メッシュの値はその一帯の推定値で、個々の宅地の調査結果ではありません。</translation>
    </message>
    <message>
      <source>Class the cells by</source>
      <translation>区分に用いる値</translation>
    </message>
    <message>
      <source>Study area: cells outside it are not assessed</source>
      <translation>対象区域（区域外のメッシュは判定しない）</translation>
    </message>
    <message>
      <source>Outside it, still assess cells whose borehole has a soft surface layer</source>
      <translation>区域外でも、表層が軟弱な孔のあるメッシュは判定する</translation>
    </message>
    <message>
      <source>Plot of the variogram</source>
      <translation>バリオグラムの図</translation>
    </message>
    <message>
      <source>Area of influence of each borehole</source>
      <translation>各孔が受け持つ面積</translation>
    </message>
    <message>
      <source>Writes a calculation sheet for each borehole, which a reviewer can follow with a calculator.</source>
      <translation>照査する人が電卓で追える計算書を、ボーリングごとに作成します。</translation>
    </message>
    <message>
      <source>One HTML file or A4 PDF with the soil column, N, FL, the table of every interval and the formulas. Assumed values are marked. The table can also be saved as xlsx.</source>
      <translation>柱状図・N 値・FL 値・全区間の表・計算式を載せた 1 つの HTML または A4 の PDF。仮定した値には印が付きます。表は xlsx にも保存できます。</translation>
    </message>
    <message>
      <source>Only these ids or names, separated by commas</source>
      <translation>対象の孔番またはボーリング名（カンマ区切り。空欄ですべて）</translation>
    </message>
    <message>
      <source>Workbook</source>
      <translation>Excel ブック</translation>
    </message>
    <message>
      <source>Building settlement and tilt</source>
      <translation>建物の沈下と傾斜</translation>
    </message>
    <message>
      <source>A screening estimate of each building's settlement and tilt. It does not replace a survey of the lot.</source>
      <translation>建物ごとの沈下量と傾斜を概略評価します。宅地の地盤調査に代わるものではありません。</translation>
    </message>
    <message>
      <source>Footprints or points, a borehole layer, and the earthquake: its shaking, type, magnitude and the distance to its fault. A mesh made by Shaking from a fault already contains the last three.</source>
      <translation>建物の外形または点、ボーリングのレイヤ、想定地震（地震動、種類、マグニチュード、断層までの距離）。「断層から地震動を推定」で作ったメッシュを選べば、後の 3 つは自動で入ります。</translation>
    </message>
    <message>
      <source>For each building: settlement, tilt, damage class and the chance of each class; settlement and tilt with 0, 1, 2 and 3 m of shallow improvement; and the thinnest improvement that keeps the tilt under the limit.</source>
      <translation>建物ごとの沈下量、傾斜、被害区分と各区分の確率。表層改良 0・1・2・3 m での沈下量と傾斜、傾斜を限度内に抑える最小の改良厚。</translation>
    </message>
    <message>
      <source>Give the assessed map as the mesh. Buildings then keep its ponds, flags and unknown cells, and the advanced ground settings that you leave at their defaults are taken from it: water depth, zones, screening and estimator.</source>
      <translation>メッシュには判定済みのマップを指定してください。旧池沼・注意事項・データなしの範囲を建物に引き継ぎます。地下水位、地形区分、対象層の条件、推定方法などの詳細パラメータも、既定のままであればマップの設定に合わせます。</translation>
    </message>
    <message>
      <source>The model is Bullock et al. 2019, for mat foundations, and not Obayashi's nomogram. It was built mostly on heavier buildings than timber houses, and no measured house has been compared here.</source>
      <translation>モデルはべた基礎を対象とする Bullock et al. 2019 で、大林組のノモグラフではありません。主に木造住宅より重い建物に基づいており、実測の住宅との比較は行っていません。</translation>
    </message>
    <message>
      <source>Obayashi's steps are under Advanced. They need your own nomogram and tilt curve: the paper gives no values, and the plugin's menu opens empty templates.</source>
      <translation>大林組の方法は詳細パラメータにあります。論文に数値がないため、独自のノモグラフと傾斜曲線が必要です。空のひな形はプラグインのメニューから取り出せます。</translation>
    </message>
    <message>
      <source>Magnitude</source>
      <translation>マグニチュード</translation>
    </message>
    <message>
      <source>Buildings</source>
      <translation>建物</translation>
    </message>
    <message>
      <source>Mesh: the assessed map, or one with the shaking</source>
      <translation>メッシュ（判定済みのマップ、または地震動を持つもの）</translation>
    </message>
    <message>
      <source>Type of earthquake (empty follows the type of motion)</source>
      <translation>地震の種類（空欄なら地震動のタイプに合わせる）</translation>
    </message>
    <message>
      <source>Shortest distance to the fault (km; empty takes the mesh's fault_km)</source>
      <translation>断層最短距離（km。空欄ならメッシュの fault_km）</translation>
    </message>
    <message>
      <source>Depth of the source, within the slab (km)</source>
      <translation>スラブ内地震の震源の深さ (km)</translation>
    </message>
    <message>
      <source>CAV on rock (cm/s; empty computes it)</source>
      <translation>基盤の CAV（cm/s。空欄なら計算する）</translation>
    </message>
    <message>
      <source>Model</source>
      <translation>評価方法</translation>
    </message>
    <message>
      <source>Bullock et al. 2019</source>
      <translation>Bullock ほか (2019)</translation>
    </message>
    <message>
      <source>Obayashi's three steps</source>
      <translation>大林組の 3 段階の方法</translation>
    </message>
    <message>
      <source>Obayashi: your nomogram table</source>
      <translation>大林組: ノモグラムの表</translation>
    </message>
    <message>
      <source>Obayashi: your tilt curve</source>
      <translation>大林組: めり込み沈下量と傾斜の表</translation>
    </message>
    <message>
      <source>Bearing pressure (kPa)</source>
      <translation>接地圧 (kPa)</translation>
    </message>
    <message>
      <source>Storeys</source>
      <translation>階数</translation>
    </message>
    <message>
      <source>Width, where there is no footprint (m)</source>
      <translation>外形がない場合の短辺 (m)</translation>
    </message>
    <message>
      <source>Length, where there is no footprint (m)</source>
      <translation>外形がない場合の長辺 (m)</translation>
    </message>
    <message>
      <source>Depth of the foundation (m)</source>
      <translation>基礎の根入れ深さ (m)</translation>
    </message>
    <message>
      <source>Structure</source>
      <translation>構造</translation>
    </message>
    <message>
      <source>Timber</source>
      <translation>木造</translation>
    </message>
    <message>
      <source>Steel</source>
      <translation>鉄骨造</translation>
    </message>
    <message>
      <source>Reinforced concrete</source>
      <translation>鉄筋コンクリート造</translation>
    </message>
    <message>
      <source>Limit of tilt: 1 in</source>
      <translation>許容傾斜の分母（100 で 1/100）</translation>
    </message>
    <message>
      <source>{label}: from a field</source>
      <translation>{label}: フィールド</translation>
    </message>
    <message>
      <source>Shows where one result is of a higher or lower class than another.</source>
      <translation>一方の結果の区分が、もう一方より高い所と低い所を地図にします。</translation>
    </message>
    <message>
      <source>An assessed mesh, and another scenario's or an outside result such as the prefecture's, on any polygons. For an outside one, choose its field of PL values or classes.</source>
      <translation>判定済みのメッシュと、別の想定地震の結果または県などの外部の結果（任意のポリゴン）。外部の結果では、PL 値か区分のフィールドを選びます。</translation>
    </message>
    <message>
      <source>The cells with the difference in class and in PL. Where either map has no class, there is none.</source>
      <translation>区分と PL 値の差を付けたメッシュ。どちらかに区分がない所は、差も空欄になります。</translation>
    </message>
    <message>
      <source>Classes from 0 (lowest) to 3</source>
      <translation>区分の番号（0 が最も低く、3 まで）</translation>
    </message>
    <message>
      <source>Classes from 1 (lowest) to 4</source>
      <translation>区分の番号（1 が最も低く、4 まで）</translation>
    </message>
    <message>
      <source>Classes from 1 (highest) to 4</source>
      <translation>区分の番号（1 が最も高く、4 まで）</translation>
    </message>
    <message>
      <source>Its field of PL or class (empty for a LiqMap result)</source>
      <translation>比較先の PL 値または区分（LiqMap の結果なら空欄）</translation>
    </message>
    <message>
      <source>What that field's numbers are</source>
      <translation>そのフィールドの数値の意味</translation>
    </message>
    <message>
      <source>Its name</source>
      <translation>比較先の名称</translation>
    </message>
    <message>
      <source>Apply corrections to boreholes</source>
      <translation>ボーリングに修正を反映</translation>
    </message>
    <message>
      <source>Applies the corrections and exclusions that were made in a study to imported logs.</source>
      <translation>調査の中で行った孔の修正と除外を、読み込んだ柱状図に反映します。</translation>
    </message>
    <message>
      <source>A borehole layer, and a study's corrections.json. Without it, nothing is changed.</source>
      <translation>ボーリングのレイヤと、調査の corrections.json。指定しなければ何も変更しません。</translation>
    </message>
    <message>
      <source>The corrected logs, a layer with one point for each borehole, and a list of what was changed and why.</source>
      <translation>修正後の柱状図、1 孔 1 点のレイヤ、修正の内容と理由の一覧。</translation>
    </message>
    <message>
      <source>Corrections</source>
      <translation>孔の修正</translation>
    </message>
    <message>
      <source>List of corrections</source>
      <translation>孔の修正の一覧</translation>
    </message>
    <message>
      <source>Create mesh</source>
      <translation>メッシュを作成</translation>
    </message>
    <message>
      <source>Makes the standard grid squares (JIS X 0410), or 100 m or 50 m squares.</source>
      <translation>標準地域メッシュ（JIS X 0410）と、100 m・50 m メッシュを作成します。</translation>
    </message>
    <message>
      <source>An extent, which can be taken from the borehole layer, or polygons such as the city boundary.</source>
      <translation>領域（ボーリングのレイヤから取ることもできます）、または市域などのポリゴン。</translation>
    </message>
    <message>
      <source>Cells in {datum} with their mesh code.</source>
      <translation>メッシュコード付きの {datum} のメッシュ。</translation>
    </message>
    <message>
      <source>Extent</source>
      <translation>領域</translation>
    </message>
    <message>
      <source>Or a layer to cover</source>
      <translation>または、覆うレイヤ（ボーリングや市域）</translation>
    </message>
    <message>
      <source>Size of a cell</source>
      <translation>メッシュサイズ</translation>
    </message>
    <message>
      <source>Cross-validate</source>
      <translation>交差検証</translation>
    </message>
    <message>
      <source>Measures how far the map can be trusted: each borehole is left out in turn and estimated from the others.</source>
      <translation>ボーリングを 1 本ずつ除いて残りから推定し、マップをどこまで信頼できるかを測ります。</translation>
    </message>
    <message>
      <source>A borehole layer and the shaking. A buffer also leaves out the borehole's close neighbours, which is fairer where boreholes are clustered. Points or polygons of observed liquefaction are optional.</source>
      <translation>ボーリングのレイヤと地震動。除外距離を指定すると近くの孔も除くため、孔が密集している場合はより公平な評価になります。液状化の実績（ポイントまたはポリゴン）は任意です。</translation>
    </message>
    <message>
      <source>A point for each borehole with its actual and estimated PL, and a report that compares both estimators.</source>
      <translation>実際の PL 値と推定値を持つ孔ごとのポイントと、2 つの推定方法を比べるレポート。</translation>
    </message>
    <message>
      <source>Also leave out boreholes within (m)</source>
      <translation>除外距離（この範囲の孔も除く）(m)</translation>
    </message>
    <message>
      <source>Assessed mesh to test against it (empty makes a 250 m one)</source>
      <translation>実績と比べる判定済みメッシュ（空欄なら 250 m で作成）</translation>
    </message>
    <message>
      <source>Use the collar height, as a map with a ground-height field does</source>
      <translation>孔口標高を使う（地盤高を指定したマップに相当）</translation>
    </message>
    <message>
      <source>Estimate as for lowland beyond the maximum distance (for buffers that wide)</source>
      <translation>最大距離を超える低地と同じ方法で推定する（除外半径が大きい場合）</translation>
    </message>
    <message>
      <source>Report on accuracy</source>
      <translation>精度検証レポート</translation>
    </message>
    <message>
      <source>Write a study's deliverables</source>
      <translation>調査の成果品を書き出す</translation>
    </message>
    <message>
      <source>Brings a study up to date, and writes everything for the client, in Japanese.</source>
      <translation>調査を再計算し、納品するものを日本語で一式書き出します。</translation>
    </message>
    <message>
      <source>The file study.liqmap. What is left empty is taken from the study.</source>
      <translation>study.liqmap ファイル。空欄の項目は、調査に保存された内容を使います。</translation>
    </message>
    <message>
      <source>A new folder with the report as PDF and ODT, maps, calculation sheets, tables and GIS data.</source>
      <translation>報告書（PDF・ODT）、地図、計算書、表、GIS データの入った新しいフォルダ。</translation>
    </message>
    <message>
      <source>Sources of the data</source>
      <translation>データの出典</translation>
    </message>
    <message>
      <source>Paper</source>
      <translation>用紙</translation>
    </message>
    <message>
      <source>Also a map of each district, if the study has districts</source>
      <translation>地区ごとの地図も作る（地区を設定した場合）</translation>
    </message>
    <message>
      <source>Also the calculation sheets (a minute or two for 1,000 boreholes)</source>
      <translation>計算書も作る（1,000 孔で 1～2 分）</translation>
    </message>
    <message>
      <source>Where to put it (empty for the study's folder)</source>
      <translation>保存先（空欄なら調査のフォルダ）</translation>
    </message>
    <message>
      <source>Downscale by landform</source>
      <translation>微地形による細分化</translation>
    </message>
    <message>
      <source>Averages coarse results, such as 250 m, for each landform class, and gives each fine cell the mean of its class.</source>
      <translation>250 m などの粗いメッシュの結果を微地形ごとに平均し、細かいメッシュに同じ微地形の平均値を与えます。</translation>
    </message>
    <message>
      <source>An assessed coarse mesh and a fine mesh, each with a landform field that uses the same codes.</source>
      <translation>判定済みの粗いメッシュと、細かいメッシュ。どちらにも同じコードの微地形フィールドが必要です。</translation>
    </message>
    <message>
      <source>The fine mesh with PL, settlement and risk. A class with no coarse cell is no data.</source>
      <translation>PL 値・沈下量・危険度を持つ細かいメッシュ。粗いメッシュにない微地形は「データなし」になります。</translation>
    </message>
    <message>
      <source>Give the boreholes and the old ponds again. Without them, a coarse cell's worst borehole and its pond count for every fine cell in it.</source>
      <translation>ボーリングと旧池沼をもう一度指定してください。指定しないと、元のメッシュ内で最も危険な孔と旧池沼を、その中のすべての細かいメッシュに適用します。</translation>
    </message>
    <message>
      <source>Coarse results</source>
      <translation>粗いメッシュの判定結果</translation>
    </message>
    <message>
      <source>Landform of the coarse cells</source>
      <translation>粗いメッシュの微地形</translation>
    </message>
    <message>
      <source>Fine mesh</source>
      <translation>細かいメッシュ</translation>
    </message>
    <message>
      <source>Landform of the fine cells</source>
      <translation>細かいメッシュの微地形</translation>
    </message>
    <message>
      <source>Average within this distance (m; empty for the whole area)</source>
      <translation>平均する範囲（m。空欄で全域）</translation>
    </message>
    <message>
      <source>Boreholes of the coarse results</source>
      <translation>元の判定に使ったボーリング</translation>
    </message>
    <message>
      <source>Find pond candidates on a scanned map</source>
      <translation>旧版地図から池の候補を抽出</translation>
    </message>
    <message>
      <source>Finds every patch of the water's colour on a whole scanned map.</source>
      <translation>図葉全体から、水面と同じ色の範囲をすべて抽出します。</translation>
    </message>
    <message>
      <source>A georeferenced colour scan, and the water's colour or a few points inside known ponds. Present-day water can be subtracted.</source>
      <translation>位置合わせ済みのカラー画像と、水面の色または池の中に置いた数個のポイント。現在の水域を除くこともできます。</translation>
    </message>
    <message>
      <source>Polygons marked “to be checked”. Review them in the old-pond panel before you apply them.</source>
      <translation>「要確認」のポリゴン。反映する前に、旧池沼パネルで 1 つずつ確認してください。</translation>
    </message>
    <message>
      <source>Scanned map</source>
      <translation>旧版地図の画像</translation>
    </message>
    <message>
      <source>Colour of the water</source>
      <translation>水面の色</translation>
    </message>
    <message>
      <source>Or points inside ponds</source>
      <translation>または、池の中のポイント</translation>
    </message>
    <message>
      <source>Tolerance (0 to 100)</source>
      <translation>許容度（0～100）</translation>
    </message>
    <message>
      <source>Minimum area (m²)</source>
      <translation>最小面積 (m²)</translation>
    </message>
    <message>
      <source>Present-day water, to subtract</source>
      <translation>除外する現在の水域</translation>
    </message>
    <message>
      <source>Era of the map</source>
      <translation>地図の年代</translation>
    </message>
    <message>
      <source>Pond candidates</source>
      <translation>池の候補</translation>
    </message>
    <message>
      <source>Shaking from a fault</source>
      <translation>断層から地震動を推定</translation>
    </message>
    <message>
      <source>Estimates each cell's shaking from a fault that you draw, by the simple method (司・翠川 1999).</source>
      <translation>描いた断層から、簡便法（司・翠川 1999）で各メッシュの地震動を推定します。</translation>
    </message>
    <message>
      <source>A mesh with AVS30 or ARV, as J-SHIS's table of surface ground gives it; and the fault's top edge as a line, drawn so that the fault dips to its right.</source>
      <translation>AVS30 または ARV を持つメッシュ（J-SHIS の表層地盤データ）と、断層上端の線。線は、進行方向の右側へ断層が傾く向きに描きます。</translation>
    </message>
    <message>
      <source>The mesh with pgv, intensity and fault_km. Assess it with the field intensity and the unit JMA instrumental intensity, and choose the type of motion and magnitude to match.</source>
      <translation>pgv、intensity、fault_km を付けたメッシュ。判定ではフィールドに intensity、単位に計測震度を選び、地震動のタイプとマグニチュードを合わせてください。</translation>
    </message>
    <message>
      <source>This is the method's median. At one place in six the shaking is more than 1.6 times as strong, and the direction of rupture and deep basins are not counted.</source>
      <translation>結果は中央値です。およそ 6 地点に 1 地点では 1.6 倍を超える揺れになります。破壊の進行方向や深い堆積盆地の影響は含みません。</translation>
    </message>
    <message>
      <source>Top edge of the fault</source>
      <translation>断層の上端</translation>
    </message>
    <message>
      <source>Moment magnitude Mw</source>
      <translation>モーメントマグニチュード Mw</translation>
    </message>
    <message>
      <source>Type of earthquake</source>
      <translation>地震の種類</translation>
    </message>
    <message>
      <source>Depth of the top edge (km)</source>
      <translation>上端の深さ (km)</translation>
    </message>
    <message>
      <source>Width down the dip (km)</source>
      <translation>断層の幅 (km)</translation>
    </message>
    <message>
      <source>Dip to the line's right (°; over 90 dips to its left)</source>
      <translation>傾斜角（°。線の右側へ傾斜、90 超は左側）</translation>
    </message>
    <message>
      <source>Field of AVS30 (empty finds J-SHIS's ARV or AVS)</source>
      <translation>AVS30 のフィールド（空欄なら J-SHIS の ARV・AVS を使用）</translation>
    </message>
    <message>
      <source>Or the field of the amplification ARV</source>
      <translation>または地盤増幅率 ARV のフィールド</translation>
    </message>
    <message>
      <source>Or one AVS30 for all cells (m/s)</source>
      <translation>または一律の AVS30 (m/s)</translation>
    </message>
    <message>
      <source>Depth of the source (km; empty for the plane's middle)</source>
      <translation>震源の深さ（km。空欄なら断層面の中央）</translation>
    </message>
    <message>
      <source>Groundwater surface</source>
      <translation>地下水位の分布</translation>
    </message>
    <message>
      <source>Interpolates the water depth between boreholes. It is never above the ground.</source>
      <translation>ボーリングの間の地下水位を補間します。地表より上になることはありません。</translation>
    </message>
    <message>
      <source>Boreholes with water levels, and a mesh. With lowland polygons, only the boreholes and cells inside them count.</source>
      <translation>孔内水位のあるボーリングとメッシュ。低地のポリゴンを指定すると、その中の孔とメッシュだけを対象にします。</translation>
    </message>
    <message>
      <source>The mesh with gwl_m, for the water-depth field of the mesh assessment. Optionally, the boreholes with missing levels filled in.</source>
      <translation>メッシュ判定の地下水位に使える gwl_m 付きのメッシュ。水位のない孔を補ったボーリングも出力できます。</translation>
    </message>
    <message>
      <source>Seasonal offset (m; negative raises the water)</source>
      <translation>季節変動の補正（m。負の値で水位が上がる）</translation>
    </message>
    <message>
      <source>Interpolation</source>
      <translation>補間方法</translation>
    </message>
    <message>
      <source>Kriging</source>
      <translation>クリギング</translation>
    </message>
    <message>
      <source>Inverse distance</source>
      <translation>逆距離加重</translation>
    </message>
    <message>
      <source>Boreholes with water levels filled in</source>
      <translation>水位を補ったボーリング</translation>
    </message>
    <message>
      <source>Import boreholes (XML, CSV, Excel)</source>
      <translation>ボーリングを読み込む（XML・CSV・Excel）</translation>
    </message>
    <message>
      <source>Reads borehole logs into one layer. A bad file or borehole never stops the rest.</source>
      <translation>ボーリング柱状図を 1 つのレイヤに読み込みます。不正なファイルや孔があっても、残りの読み込みは続けます。</translation>
    </message>
    <message>
      <source>A folder, or one file: borehole exchange XML 1.10 to 5.00 with its lab lists, CSV, Excel, or a zip of them. Tables need the id, position, depth and N value, or a sounding's load and half-turns, headed in Japanese or English.</source>
      <translation>フォルダまたは 1 つのファイル。ボーリング交換用データ（XML 1.10～5.00）と土質試験結果一覧表、CSV、Excel、またはそれらの zip。表には孔番・位置・深度と、N 値（スクリューウエイト貫入試験では荷重と半回転数）が必要です。見出しは日本語でも英語でもかまいません。</translation>
    </message>
    <message>
      <source>Points in {datum}, one for each depth interval, and a table of what was wrong and what was done about it.</source>
      <translation>深度区間ごとの {datum} のポイントと、問題点とその処置の表。</translation>
    </message>
    <message>
      <source>For tables with plane coordinates, choose the CRS and the direction of X. The plugin's menu opens a template workbook.</source>
      <translation>平面直角座標の表では、座標参照系と X の向きを選んでください。Excel のひな形はプラグインのメニューから取り出せます。</translation>
    </message>
    <message>
      <source>Column corrections has a line for each column that is misread: its header, =, and a header that is understood, as in Z = 深度(cm). The dialog's preview writes these lines.</source>
      <translation>「列の指定」には、読み違えている列ごとに 1 行、Z = 深度(cm) のように、元の見出し、=、読み替える見出しを書きます。ダイアログのプレビューで直すと、自動で書き込まれます。</translation>
    </message>
    <message>
      <source>Detect, or stop if both fit</source>
      <translation>自動判定（決められなければ中止）</translation>
    </message>
    <message>
      <source>X is north (surveying)</source>
      <translation>X が北（測量）</translation>
    </message>
    <message>
      <source>X is east (GIS)</source>
      <translation>X が東（GIS）</translation>
    </message>
    <message>
      <source>Folder, with its subfolders</source>
      <translation>フォルダ（サブフォルダを含む）</translation>
    </message>
    <message>
      <source>Or one file</source>
      <translation>または、1 つのファイル</translation>
    </message>
    <message>
      <source>CRS of a table's coordinates (empty for {datum} degrees)</source>
      <translation>表の座標参照系（{datum} の経緯度なら不要）</translation>
    </message>
    <message>
      <source>Direction of a table's X</source>
      <translation>表の X の向き</translation>
    </message>
    <message>
      <source>Of several water readings, take</source>
      <translation>孔内水位が複数あるときの採用値</translation>
    </message>
    <message>
      <source>The shallowest</source>
      <translation>最も浅い水位</translation>
    </message>
    <message>
      <source>The latest</source>
      <translation>最後に測った水位</translation>
    </message>
    <message>
      <source>Add shaking or landform to a mesh</source>
      <translation>メッシュに地震動・微地形を付与</translation>
    </message>
    <message>
      <source>Gives each cell the values at its centre. Finer cells take the value of the table's coarse cell that contains them.</source>
      <translation>各メッシュに、その中心の値を与えます。粗いメッシュの表の値は細かいメッシュに引き継ぎます。</translation>
    </message>
    <message>
      <source>A mesh, and one of: a CSV or xlsx table by mesh code (J-SHIS files as downloaded), a raster, or a polygon layer.</source>
      <translation>メッシュと、メッシュコード別の CSV・xlsx（J-SHIS のファイルはそのまま）、ラスタ、ポリゴンレイヤのいずれか。</translation>
    </message>
    <message>
      <source>The mesh with the new fields; landform codes (JCODE) also get their names. The log counts what did not match.</source>
      <translation>フィールドを追加したメッシュ。微地形コード（JCODE）には名称も付きます。一致しなかった件数はログに出ます。</translation>
    </message>
    <message>
      <source>Table by mesh code</source>
      <translation>メッシュコード別の表</translation>
    </message>
    <message>
      <source>Mesh size of the table (empty to detect it)</source>
      <translation>表のメッシュサイズ（空欄で自動判定）</translation>
    </message>
    <message>
      <source>Or a raster</source>
      <translation>または、ラスタ</translation>
    </message>
    <message>
      <source>Or a polygon layer</source>
      <translation>または、ポリゴンレイヤ</translation>
    </message>
    <message>
      <source>Name of the worksheet, or of the file in the archive</source>
      <translation>シート名、または圧縮ファイル内のファイル名</translation>
    </message>
    <message>
      <source>Name of the table's code column</source>
      <translation>表のメッシュコードの列名</translation>
    </message>
    <message>
      <source>Band of the raster</source>
      <translation>ラスタのバンド</translation>
    </message>
    <message>
      <source>Field name for the raster's values (empty for “shaking”)</source>
      <translation>ラスタの値を入れるフィールド名（空欄で shaking）</translation>
    </message>
    <message>
      <source>Fields of the polygon layer (empty for all)</source>
      <translation>ポリゴンレイヤのフィールド（空欄ですべて）</translation>
    </message>
    <message>
      <source>Mesh with values</source>
      <translation>値を付与したメッシュ</translation>
    </message>
    <message>
      <source>3-D ground (krige FL or N by slice)</source>
      <translation>3 次元分布（FL 値・N 値のクリギング）</translation>
    </message>
    <message>
      <source>Shows the shape of the liquefied ground on 1 m slices down to 30 m: the chance that each depth liquefies, from the same boreholes and weights as the map.</source>
      <translation>深さ 30 m までの 1 m ごとに、液状化する地盤の形を示します。液状化マップと同じボーリングと重みから、各深さが液状化する確率を求めます。</translation>
    </message>
    <message>
      <source>A borehole layer, a mesh, and for FL the shaking. Slices by elevation need collar heights. Give the assessed map as the mesh to keep its water depths, landform and ponds.</source>
      <translation>ボーリングのレイヤ、メッシュ、FL 値の場合は地震動。標高でスライスするには孔口標高が必要です。判定済みのメッシュを選ぶと、その地下水位・微地形・旧池沼を引き継ぎます。</translation>
    </message>
    <message>
      <source>Cells with the expected liquefied thickness and the base of the strongly liquefied layer; GeoTIFFs of the chance, the kriged FL or N and its standard error, with a band for each slice; and a report.</source>
      <translation>液状化層厚の期待値と強液状化層の下面を持つメッシュ、スライスごとのバンドを持つ GeoTIFF（液状化確率、FL 値または N 値のクリギング値とその標準誤差）、レポート。</translation>
    </message>
    <message>
      <source>The kriged FL or N, and liq_m, follow Yoshida, Miyajima and Kitaura. They suit uniform fill only: in layered ground, averaging hides the weak layers.</source>
      <translation>FL 値・N 値のクリギング値と liq_m は、吉田・宮島・北浦の方法によります。均質な埋立地盤向けで、互層の地盤では平均化によって弱い層が消えます。</translation>
    </message>
    <message>
      <source>Above the ground and beyond the boreholes there is no data, which does not mean safe. A limit N takes no account of the soil, so it suits only uniform sandy fill.</source>
      <translation>地表より上やボーリングの届かない範囲はデータなしで、安全という意味ではありません。限界 N 値は土質を考慮しないため、均質な砂質の埋立地盤にしか適しません。</translation>
    </message>
    <message>
      <source>Value to krige</source>
      <translation>推定する値</translation>
    </message>
    <message>
      <source>Slice by</source>
      <translation>スライスの基準</translation>
    </message>
    <message>
      <source>Depth</source>
      <translation>深度</translation>
    </message>
    <message>
      <source>Ground height (DEM; empty uses the collar heights)</source>
      <translation>地盤高（DEM。空欄なら孔口標高から推定）</translation>
    </message>
    <message>
      <source>One for each slice</source>
      <translation>スライスごと</translation>
    </message>
    <message>
      <source>Fit a nugget (the paper fits none)</source>
      <translation>ナゲットも当てはめる（論文では 0）</translation>
    </message>
    <message>
      <source>Put the water table at the surface</source>
      <translation>地下水位を地表面とする</translation>
    </message>
    <message>
      <source>Liquefied up to this FL</source>
      <translation>液状化とする FL 値の上限</translation>
    </message>
    <message>
      <source>Strongly liquefied up to this FL</source>
      <translation>強液状化とする FL 値の上限</translation>
    </message>
    <message>
      <source>Liquefied up to this N</source>
      <translation>限界 N 値</translation>
    </message>
    <message>
      <source>3-D ground</source>
      <translation>3 次元分布</translation>
    </message>
    <message>
      <source>Standard error of the 3-D ground</source>
      <translation>3 次元分布の標準誤差</translation>
    </message>
    <message>
      <source>Chance of liquefaction by slice</source>
      <translation>深さごとの液状化確率</translation>
    </message>
    <message>
      <source>Report on the 3-D ground</source>
      <translation>3 次元分布レポート</translation>
    </message>
    <message>
      <source>Predicts which way liquefied ground flows: down the surface where it slopes over 1%, otherwise down the base of the strongly liquefied layer.</source>
      <translation>液状化した地盤が流動する向きを予測します。地表面勾配が 1% を超える場所では地表面の、それ以外では強液状化層の下面の傾斜方向です。</translation>
    </message>
    <message>
      <source>The cells from the 3-D ground. A DEM, quay lines and observed displacements are optional.</source>
      <translation>「3 次元分布」で作った液状化層厚のメッシュ。DEM、護岸のライン、実測の変位は任意です。</translation>
    </message>
    <message>
      <source>Cells with slopes, direction and an indicative displacement, drawn as arrows; optionally 200 m block means; and a report that compares them with the observations.</source>
      <translation>勾配・流動方向・流動量の目安を矢印で示したメッシュ、200 m ブロックの平均（任意）、実測と比べるレポート。</translation>
    </message>
    <message>
      <source>Liquefied thickness (cells of the 3-D ground)</source>
      <translation>液状化層厚（3 次元分布のメッシュ）</translation>
    </message>
    <message>
      <source>Measure the surface slope over (m)</source>
      <translation>地表面勾配を求める距離 (m)</translation>
    </message>
    <message>
      <source>Observed displacements (lines, or points with two fields)</source>
      <translation>実測の変位（ライン、または 2 つのフィールドを持つポイント）</translation>
    </message>
    <message>
      <source>Measure the dip of the base over (m)</source>
      <translation>下面の勾配を求める距離 (m)</translation>
    </message>
    <message>
      <source>Observed displacement to the east (m)</source>
      <translation>実測の変位・東向き (m)</translation>
    </message>
    <message>
      <source>Observed displacement to the north (m)</source>
      <translation>実測の変位・北向き (m)</translation>
    </message>
    <message>
      <source>Use the thickness and base of the kriged FL or N (for uniform fill)</source>
      <translation>FL 値・N 値のクリギングによる層厚と下面を使う（均質な埋立地盤向け）</translation>
    </message>
    <message>
      <source>Lateral flow, 200 m means</source>
      <translation>側方流動（200 m 平均）</translation>
    </message>
    <message>
      <source>Report on lateral flow</source>
      <translation>側方流動レポート</translation>
    </message>
    <message>
      <source>Prepare boreholes from a layer</source>
      <translation>レイヤからボーリングを整える</translation>
    </message>
    <message>
      <source>Checks logs that are already in QGIS and turns them into a borehole layer.</source>
      <translation>QGIS に読み込み済みの柱状図データを検査し、ボーリングのレイヤにします。</translation>
    </message>
    <message>
      <source>Points with one row for each test, or one point for each borehole and a table of tests with the same ids. Fields with usual Japanese or English names are found automatically; pick the others.</source>
      <translation>試験ごとに 1 行のポイント、または孔ごとのポイントと同じ孔番を持つ試験の表。一般的な日本語・英語のフィールド名は自動で見つけます。それ以外は指定してください。</translation>
    </message>
    <message>
      <source>Points: {field}</source>
      <translation>ポイント: {field}</translation>
    </message>
    <message>
      <source>Table of tests: {field}</source>
      <translation>試験の表: {field}</translation>
    </message>
    <message>
      <source>Points</source>
      <translation>ポイント</translation>
    </message>
    <message>
      <source>Table of tests</source>
      <translation>試験の表</translation>
    </message>
    <message>
      <source>Print map</source>
      <translation>マップを印刷</translation>
    </message>
    <message>
      <source>Lays out a result for printing, with title, legend, scale bar, north arrow, scenario, method, credits and a caution for readers.</source>
      <translation>表題・凡例・縮尺・方位・想定地震・判定方法・出典・利用上の注意を入れた印刷用のレイアウトを作ります。</translation>
    </message>
    <message>
      <source>A LiqMap result, drawn as you want it printed. Other layers, such as boundaries or a base map, are optional; check that their terms allow printing. Polygons are outlined and named, and base maps turn grey.</source>
      <translation>印刷したい表示にした LiqMap の結果。境界や背景地図などのレイヤも重ねられます（印刷してよいか、利用条件を確認してください）。ポリゴンは輪郭と名称だけ、背景地図は灰色で描きます。</translation>
    </message>
    <message>
      <source>A PDF, and a layout that you can edit under Project &gt; Layouts.</source>
      <translation>PDF と、「プロジェクト &gt; レイアウト」で編集できるレイアウト。</translation>
    </message>
    <message>
      <source>Title</source>
      <translation>表題</translation>
    </message>
    <message>
      <source>Made by, and sources of the data</source>
      <translation>作成者とデータの出典</translation>
    </message>
    <message>
      <source>Name of the district</source>
      <translation>地区名</translation>
    </message>
    <message>
      <source>For residents: explain the legend, and what to do next</source>
      <translation>住民向け（凡例の説明と、次にすることを載せる）</translation>
    </message>
    <message>
      <source>A map page for each district, after an index</source>
      <translation>地区ごとに 1 枚ずつ（索引図つき）</translation>
    </message>
    <message>
      <source>Orientation</source>
      <translation>用紙の向き</translation>
    </message>
    <message>
      <source>To fit the area</source>
      <translation>範囲に合わせる</translation>
    </message>
    <message>
      <source>Upright</source>
      <translation>縦</translation>
    </message>
    <message>
      <source>Wide</source>
      <translation>横</translation>
    </message>
    <message>
      <source>PDF</source>
      <translation>PDF</translation>
    </message>
    <message>
      <source>Name of the layout</source>
      <translation>レイアウトの名前</translation>
    </message>
    <message>
      <source>Recalculate a study</source>
      <translation>調査を再計算</translation>
    </message>
    <message>
      <source>Brings a study's results up to date, as the study panel's button does.</source>
      <translation>調査パネルの「再計算」と同じように、調査の結果を最新にします。</translation>
    </message>
    <message>
      <source>The file study.liqmap in the study's folder.</source>
      <translation>調査のフォルダにある study.liqmap。</translation>
    </message>
    <message>
      <source>The results in the study's folder. Only what is out of date is computed again.</source>
      <translation>調査のフォルダ内の結果。古くなったものだけを計算し直します。</translation>
    </message>
    <message>
      <source>Compute everything again</source>
      <translation>すべて計算し直す</translation>
    </message>
    <message>
      <source>Number of steps that were run</source>
      <translation>実行した処理の数</translation>
    </message>
    <message>
      <source>Cross-section</source>
      <translation>断面図</translation>
    </message>
    <message>
      <source>Draws the chance of liquefaction along a line, with the boreholes beside it and the map's PL above.</source>
      <translation>測線に沿った液状化確率を、近くのボーリング柱状図と、マップの PL 値とともに描きます。</translation>
    </message>
    <message>
      <source>Boreholes, a line layer (a scratch layer will do) or two points picked on the map, and the shaking. With the assessed map as the mesh, leave the shaking empty to draw that map's scenario.</source>
      <translation>ボーリング、ラインレイヤ（一時スクラッチレイヤで可）または地図上の 2 点、地震動。判定済みのメッシュを選んで地震動を空欄にすると、そのマップと同じ条件で描きます。</translation>
    </message>
    <message>
      <source>A figure as PNG, SVG or PDF, with the water table, soil columns, N values and a location map.</source>
      <translation>地下水位、柱状図、N 値、位置図を含む PNG・SVG・PDF の図。</translation>
    </message>
    <message>
      <source>Or a start point</source>
      <translation>または、始点</translation>
    </message>
    <message>
      <source>And an end point</source>
      <translation>終点</translation>
    </message>
    <message>
      <source>Show boreholes within (m)</source>
      <translation>表示するボーリングの範囲 (m)</translation>
    </message>
    <message>
      <source>Draw the 3-D ground's own values, such as the kriged FL</source>
      <translation>3 次元分布の値（FL 値のクリギング値など）をそのまま描く</translation>
    </message>
    <message>
      <source>Rank steep slopes</source>
      <translation>急傾斜地の危険度ランク判定</translation>
    </message>
    <message>
      <source>Ranks steep slopes A, B or C from their score and the seismic intensity, by Yokohama City's table. Sound countermeasure works lower the rank by one. It is a screening estimate.</source>
      <translation>横浜市の判定表により、基準要素点と計測震度から急傾斜地を A・B・C にランク分けします。異常のない対策工があれば 1 ランク下げます。概略の評価です。</translation>
    </message>
    <message>
      <source>Slopes with a score field, and the intensity: a field of the slopes, or of a mesh. Both 5.7 and 6弱 are understood. Works are 1 or 有 where they are sound.</source>
      <translation>点数のフィールドを持つ急傾斜地と、震度（急傾斜地またはメッシュのフィールド）。5.7 も 6弱 も使えます。異常のない対策工は 1 または 有 とします。</translation>
    </message>
    <message>
      <source>The slopes with their rank, and a count by rank. A slope with no score or intensity gets no rank.</source>
      <translation>ランクを付けた急傾斜地と、ランク別の箇所数。点数か震度のない斜面にはランクを付けません。</translation>
    </message>
    <message>
      <source>Score</source>
      <translation>基準要素点</translation>
    </message>
    <message>
      <source>Intensity: from a field of the slopes</source>
      <translation>震度: 急傾斜地のフィールド</translation>
    </message>
    <message>
      <source>Intensity: or from a field of the mesh</source>
      <translation>震度: またはメッシュのフィールド</translation>
    </message>
    <message>
      <source>Sound countermeasure works</source>
      <translation>異常のない対策工の有無</translation>
    </message>
    <message>
      <source>Slopes by rank</source>
      <translation>ランク別の箇所数</translation>
    </message>
    <message>
      <source>Suggest new borehole sites</source>
      <translation>追加ボーリング地点の提案</translation>
    </message>
    <message>
      <source>Finds where new boreholes would most reduce the uncertainty of the class: where PL is near a class limit, uncertain or unknown, and far from existing boreholes.</source>
      <translation>区分の不確かさを最も減らせる追加調査の地点を探します。PL 値が区分の境界に近い、誤差が大きい、またはデータがなく、既存の孔から遠い場所が選ばれます。</translation>
    </message>
    <message>
      <source>An assessed mesh. A weight field, such as houses in each cell, gives priority to the cells that matter most.</source>
      <translation>判定済みのメッシュ。建物棟数などの重みを指定すると、影響の大きい場所を優先します。</translation>
    </message>
    <message>
      <source>Points in order of priority, spread out.</source>
      <translation>間隔をあけて並べた、優先順位付きのポイント。</translation>
    </message>
    <message>
      <source>Number of sites</source>
      <translation>地点数</translation>
    </message>
    <message>
      <source>Weight, such as houses</source>
      <translation>重み（建物棟数など）</translation>
    </message>
    <message>
      <source>Minimum distance between sites (m)</source>
      <translation>地点の最小間隔 (m)</translation>
    </message>
    <message>
      <source>Summarize by class and district</source>
      <translation>区分別・地区別の集計</translation>
    </message>
    <message>
      <source>Counts cells, area and share for each risk class, by district and in total.</source>
      <translation>危険度区分ごとのメッシュ数・面積・割合を、地区別と全体で集計します。</translation>
    </message>
    <message>
      <source>An assessed mesh; more scenarios on the same mesh and district polygons are optional. A cell belongs to the district that holds its centre.</source>
      <translation>判定済みのメッシュ。同じメッシュのほかの想定地震と、地区のポリゴンは任意です。メッシュはその中心がある地区に数えます。</translation>
    </message>
    <message>
      <source>A table, a workbook with the scenarios side by side, a chart, and a layer of each cell's worst case.</source>
      <translation>集計表、想定地震を横に並べた Excel ブック、グラフ、メッシュごとの最大値のレイヤ。</translation>
    </message>
    <message>
      <source>Beside the area by class, it gives the area where PL is expected to exceed 5 and 15. That includes the high-risk spots inside cells of lower classes.</source>
      <translation>区分別の面積に加えて、PL 値が 5、15 を超える面積の期待値も出力します。期待値には、低い区分のメッシュに含まれる危険な場所も入ります。</translation>
    </message>
    <message>
      <source>With buildings, it counts those in each class. If they were assessed, it adds the numbers expected to be half, largely and wholly destroyed, under the first scenario.</source>
      <translation>建物を指定すると、区分ごとの棟数を数えます。判定済みの建物であれば、最初の想定地震での半壊・大規模半壊・全壊の期待数も求めます。</translation>
    </message>
    <message>
      <source>More scenarios</source>
      <translation>ほかの想定地震</translation>
    </message>
    <message>
      <source>Buildings, assessed or not</source>
      <translation>建物（判定済みでなくても可）</translation>
    </message>
    <message>
      <source>Count the buildings by this field, such as households</source>
      <translation>棟数の代わりに合計する建物のフィールド（世帯数など）</translation>
    </message>
    <message>
      <source>Or count this field of the mesh</source>
      <translation>または合計するメッシュのフィールド</translation>
    </message>
    <message>
      <source>Worst case</source>
      <translation>最大ケース</translation>
    </message>
    <message>
      <source>Taken from the assessed map: {settings}</source>
      <translation>判定済みのマップから引き継いだ設定: {settings}</translation>
    </message>
    <message>
      <source>These differ from the assessed map's, so the two may disagree: {settings}</source>
      <translation>次の設定が判定済みのマップと異なるため、結果が食い違うことがあります: {settings}</translation>
    </message>
    <message>
      <source>“{label}” also needs “{other}”.</source>
      <translation>「{label}」を使うには「{other}」も指定してください。</translation>
    </message>
    <message>
      <source>Upland is not assessed, but fill in its valleys does liquefy. Give any as “{label}”.</source>
      <translation>山地・丘陵・台地は判定対象外としますが、谷埋め盛土は液状化することがあります。該当する範囲は「{label}」に指定してください。</translation>
    </message>
    <message>
      <source>With no landform, hills are coloured like the plain. To mask them, set “{label}”, for example to 10.</source>
      <translation>微地形の指定がないため、山地も平野と同じように着色されます。除くには「{label}」に 10 などを入力してください。</translation>
    </message>
    <message>
      <source>The AIJ methods have no type of motion. They use the magnitude instead.</source>
      <translation>建築基礎構造設計指針の方法には地震動のタイプがなく、代わりにマグニチュードを使います。</translation>
    </message>
    <message>
      <source>“{label}” must be a result of Liquefaction map.</source>
      <translation>「{label}」には「液状化マップを作成」の結果を選んでください。</translation>
    </message>
    <message>
      <source>Both a map and your own shaking are given. Clear one.</source>
      <translation>マップと地震動の両方が指定されています。どちらかを空にしてください。</translation>
    </message>
    <message>
      <source>Both a preset and your own shaking are given. Clear one.</source>
      <translation>地震動が、震度階級・基準の値と、フィールドまたは一律の値の両方で指定されています。どちらかを空欄にしてください。</translation>
    </message>
    <message>
      <source>Both a field and a value of shaking are given. The field is used.</source>
      <translation>地震動のフィールドと一律の値が両方指定されています。フィールドを使います。</translation>
    </message>
    <message>
      <source>No shaking is given. Choose a preset (an intensity class, MLIT's lot check or a JRA level), enter one value, or choose a field. To get a field, run Add shaking or landform to a mesh on a J-SHIS table, or Shaking from a fault.</source>
      <translation>地震動が指定されていません。震度階級・基準の値（国交省の宅地判定、道路橋示方書のレベル 1・2）を選ぶか、一律の値またはフィールドを指定してください。フィールドは、J-SHIS の表を使う「メッシュに地震動・微地形を付与」や、「断層から地震動を推定」で作れます。</translation>
    </message>
    <message>
      <source>The layer for “{label}” cannot be opened. Choose it again.</source>
      <translation>「{label}」のレイヤを開けません。選び直してください。</translation>
    </message>
    <message>
      <source>The Python library {name} is installed, but does not load ({error}).</source>
      <translation>Python ライブラリ {name} はインストールされていますが、読み込めません（{error}）。</translation>
    </message>
    <message>
      <source>LiqMap needs version {needed} or later of the Python library {name}, but this QGIS has {found}. Install a newer QGIS, which includes it.</source>
      <translation>LiqMap には Python ライブラリ {name} のバージョン {needed} 以降が必要ですが、この QGIS のものは {found} です。新しい QGIS をインストールしてください（ライブラリも同梱されています）。</translation>
    </message>
    <message>
      <source>LiqMap needs the Python library {names}. On Windows, run “python -m pip install {names}” in the OSGeo4W Shell; on macOS, use the pip inside QGIS.app; on Debian or Ubuntu, install the python3- package. Then restart QGIS.</source>
      <translation>LiqMap には Python ライブラリ {names} が必要です。Windows では OSGeo4W Shell で「python -m pip install {names}」を実行し、macOS では QGIS.app 内の pip を使い、Debian・Ubuntu では python3- で始まるパッケージをインストールしてから、QGIS を再起動してください。</translation>
    </message>
    <message>
      <source>Supported files</source>
      <translation>対応ファイル</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>すべてのファイル</translation>
    </message>
    <message>
      <source>Language of the output</source>
      <translation>出力の言語</translation>
    </message>
    <message>
      <source>The study's file</source>
      <translation>調査ファイル</translation>
    </message>
    <message>
      <source>Client</source>
      <translation>発注者</translation>
    </message>
    <message>
      <source>Use GSI's pale map as the base map (needs the internet)</source>
      <translation>地理院の淡色地図を背景にする（インターネット接続が必要）</translation>
    </message>
    <message>
      <source>Other layers (vectors go on top, rasters below)</source>
      <translation>重ねるレイヤ（ベクタは上、ラスタは下）</translation>
    </message>
    <message>
      <source>Maximum distance to a borehole (m)</source>
      <translation>ボーリングまでの最大距離 (m)</translation>
    </message>
    <message>
      <source>MLIT's check of housing lots (M7.5, 200 gal)</source>
      <translation>国交省の宅地判定（M7.5、200 gal）</translation>
    </message>
    <message>
      <source>Choose a layer of old ponds, of improved ground, or both.</source>
      <translation>旧池沼と地盤改良範囲の、どちらかまたは両方のレイヤを選んでください。</translation>
    </message>
    <message>
      <source>The legend could not be saved with {path}. Apply a legend can restore it.</source>
      <translation>{path} に凡例を保存できませんでした。「凡例を適用」で設定し直せます。</translation>
    </message>
    <message>
      <source>With no boreholes, the map shows only the landform's tendency to liquefy.</source>
      <translation>ボーリングがないため、地形による液状化傾向だけを表示します。</translation>
    </message>
    <message>
      <source>Read the table of problems: {count:,} rows say what was left out or repaired.</source>
      <translation>問題点が {count:,} 件あります。どう扱ったかを「問題点」の表で確認してください。</translation>
    </message>
    <message>
      <source>No borehole is called {names}. The ids begin: {ids}</source>
      <translation>「{names}」というボーリングはありません。孔番の例: {ids}</translation>
    </message>
    <message>
      <source>Obayashi's model needs your nomogram table and tilt curve. The plugin's menu opens the templates.</source>
      <translation>大林組の方法には、ノモグラムの表と傾斜の表が必要です。ひな形はプラグインのメニューから取り出せます。</translation>
    </message>
    <message>
      <source>The fields of water depth, height and zone belong to a mesh. Choose the mesh too.</source>
      <translation>地下水位・地盤高・地形区分はメッシュのフィールドです。メッシュも指定してください。</translation>
    </message>
    <message>
      <source>The number of storeys is taken from the field {name}.</source>
      <translation>階数はフィールド {name} から読みます。</translation>
    </message>
    <message>
      <source>{count:,} buildings have no {field}, and take the constant or their footprint.</source>
      <translation>建物 {count:,} 棟は {field} が空欄のため、一律の値または外形の寸法を使います。</translation>
    </message>
    <message>
      <source>{layer} is not a LiqMap result. Choose its field of PL or class.</source>
      <translation>{layer} は LiqMap の結果ではありません。PL 値か区分のフィールドを選んでください。</translation>
    </message>
    <message>
      <source>{count:,} cells of {size}.</source>
      <translation>{size} メッシュを {count:,} 個作成しました。</translation>
    </message>
    <message>
      <source>{count:,} boreholes: RMSE {rmse:.2f}, bias {bias:+.2f}</source>
      <translation>{count:,} 本: RMSE {rmse:.2f}、偏り {bias:+.2f}</translation>
    </message>
    <message>
      <source>To test observations where the shaking varies, also give the assessed mesh.</source>
      <translation>地震動が場所によって異なる場合に実績と比べるには、判定済みのメッシュも指定してください。</translation>
    </message>
    <message>
      <source>{count:,} candidates were found. If ponds are missed, raise the tolerance or add sample points.</source>
      <translation>候補が {count:,} 件見つかりました。見落としがある場合は、許容度を上げるかポイントを増やしてください。</translation>
    </message>
    <message>
      <source>Choose the water's colour, or give points that lie inside ponds on the map.</source>
      <translation>水面の色を選ぶか、地図上の池の中にあるポイントを指定してください。</translation>
    </message>
    <message>
      <source>The ground's amplification is taken from the field {name}.</source>
      <translation>地盤の増幅はフィールド {name} から求めます。</translation>
    </message>
    <message>
      <source>{layer} has no fields to copy.</source>
      <translation>{layer} には付与できるフィールドがありません。</translation>
    </message>
    <message>
      <source>{matched:,} cells got a value, {unmatched:,} did not.</source>
      <translation>値あり {matched:,} メッシュ、値なし {unmatched:,} メッシュ。</translation>
    </message>
    <message>
      <source>For observed points, choose the fields of displacement to the east and north under Advanced.</source>
      <translation>実測がポイントの場合は、詳細パラメータで東向きと北向きの変位のフィールドを選んでください。</translation>
    </message>
    <message>
      <source>The layout “{name}” is under Project &gt; Layouts.</source>
      <translation>レイアウト「{name}」は「プロジェクト &gt; レイアウト」にあります。</translation>
    </message>
    <message>
      <source>Printed to {path}.</source>
      <translation>{path} に出力しました。</translation>
    </message>
    <message>
      <source>The study has no scenario yet. Add one in the study panel.</source>
      <translation>想定地震がまだありません。調査パネルで追加してください。</translation>
    </message>
    <message>
      <source>One figure takes 1 to {count} lines. Select some, and tick “Selected features only”.</source>
      <translation>1 枚の図に描ける線は 1～{count} 本です。線を選択して「選択した地物のみ」にチェックを入れてください。</translation>
    </message>
    <message>
      <source>{layer} is not the main output of the 3-D ground. Choose that GeoTIFF.</source>
      <translation>{layer} は「3 次元分布」の主な出力ではありません。その GeoTIFF を選んでください。</translation>
    </message>
    <message>
      <source>The kriged FL or N is drawn, which hides thin weak layers. For the chance of liquefaction, also give the mesh with the shaking.</source>
      <translation>FL 値・N 値のクリギング値を描くため、薄い弱層は現れません。液状化確率を描くには、地震動を持つメッシュも指定してください。</translation>
    </message>
    <message>
      <source>The section line does not cross the 3-D ground. Draw it inside the mesh.</source>
      <translation>断面線が 3 次元分布の範囲を通っていません。メッシュの中に引いてください。</translation>
    </message>
    <message>
      <source>(in no district)</source>
      <translation>（地区外）</translation>
    </message>
    <message>
      <source>Shaking: from a field</source>
      <translation>地震動: フィールド</translation>
    </message>
    <message>
      <source>Shaking: or one value for all</source>
      <translation>地震動: 一律の値</translation>
    </message>
    <message>
      <source>Unit of shaking</source>
      <translation>地震動の単位</translation>
    </message>
    <message>
      <source>Shaking: or a preset or intensity class</source>
      <translation>地震動: または震度階級・基準の値</translation>
    </message>
    <message>
      <source>Zone {zone}</source>
      <translation>{zone} 地域</translation>
    </message>
    <message>
      <source>Seismic zone, for the JRA presets</source>
      <translation>道路橋示方書の地域区分</translation>
    </message>
    <message>
      <source>Type of motion</source>
      <translation>地震動のタイプ</translation>
    </message>
    <message>
      <source>Magnitude (for AIJ and long duration)</source>
      <translation>マグニチュード（建築基礎指針・長継続時間用）</translation>
    </message>
    <message>
      <source>Water depth where none is logged (m)</source>
      <translation>孔内水位がない孔の地下水位 (GL-m)</translation>
    </message>
    <message>
      <source>Add to every water depth (m; negative raises the water)</source>
      <translation>地下水位の深さの増減（m。負の値で水位が上がる）</translation>
    </message>
    <message>
      <source>Where a soil value was not measured</source>
      <translation>試験値のない土質定数の扱い</translation>
    </message>
    <message>
      <source>Screen by FC alone (no Ip clause, no limits on water depth or grain size)</source>
      <translation>対象層を FC だけで選ぶ（Ip・水位・粒径の条件なし）</translation>
    </message>
    <message>
      <source>Also assess Pleistocene layers</source>
      <translation>更新世の地層（洪積層）も判定する</translation>
    </message>
    <message>
      <source>FC where none is measured</source>
      <translation>FC の実測値がない場合</translation>
    </message>
    <message>
      <source>As the method has it</source>
      <translation>判定方法に従う</translation>
    </message>
    <message>
      <source>From the soil name</source>
      <translation>土質名から推定</translation>
    </message>
    <message>
      <source>From the N value</source>
      <translation>N 値から推定</translation>
    </message>
    <message>
      <source>Take PL's depth weight at the test depth, not mid-interval</source>
      <translation>PL 値の深さの重みを区間中央でなく試験深度でとる</translation>
    </message>
    <message>
      <source>Your own table of soil defaults</source>
      <translation>独自の土質定数の表</translation>
    </message>
    <message>
      <source>Your own strain chart</source>
      <translation>独自のせん断ひずみの図表</translation>
    </message>
    <message>
      <source>Or take the scenario and all settings from this map</source>
      <translation>想定地震と設定を引き継ぐマップ（指定すると下の設定は不要）</translation>
    </message>
    <message>
      <source>Your own table of soil names</source>
      <translation>独自の土質名の対応表</translation>
    </message>
    <message>
      <source>Wording of the legend</source>
      <translation>凡例の表現</translation>
    </message>
    <message>
      <source>Wording of the legend (empty keeps the input's)</source>
      <translation>凡例の表現（空欄で入力のまま）</translation>
    </message>
    <message>
      <source>Housing-lot rank by</source>
      <translation>宅地の判定ランクの指標</translation>
    </message>
    <message>
      <source>Settlement (Dcy)</source>
      <translation>地表変位量 (Dcy)</translation>
    </message>
    <message>
      <source>Never class a cell lower than a borehole inside it</source>
      <translation>メッシュ内のボーリングより低い区分にしない</translation>
    </message>
    <message>
      <source>Manual variogram: nugget</source>
      <translation>手動バリオグラム: ナゲット</translation>
    </message>
    <message>
      <source>Manual variogram: partial sill</source>
      <translation>手動バリオグラム: パーシャルシル</translation>
    </message>
    <message>
      <source>Manual variogram: range (m)</source>
      <translation>手動バリオグラム: レンジ (m)</translation>
    </message>
    <message>
      <source>Take the ground below them from longer holes</source>
      <translation>深部を周辺の深い孔で補う</translation>
    </message>
    <message>
      <source>Use them as logged (a lower bound)</source>
      <translation>そのまま使う（下限値）</translation>
    </message>
    <message>
      <source>Leave them out</source>
      <translation>使わない</translation>
    </message>
    <message>
      <source>Estimate between boreholes</source>
      <translation>ボーリング間の推定方法</translation>
    </message>
    <message>
      <source>Boreholes for each estimate</source>
      <translation>1 地点の推定に使う孔の数</translation>
    </message>
    <message>
      <source>Short boreholes (ending above 20 m)</source>
      <translation>20 m に届かない孔</translation>
    </message>
    <message>
      <source>Water depth of each cell (m)</source>
      <translation>メッシュごとの地下水位 (GL-m)</translation>
    </message>
    <message>
      <source>Ground height of each cell (m)</source>
      <translation>メッシュごとの地盤高 (m)</translation>
    </message>
    <message>
      <source>Landform zone: only boreholes in a cell's zone count</source>
      <translation>地形区分（同じ区分の孔だけを使う）</translation>
    </message>
    <message>
      <source>Second limit, for lowland with no borehole within the maximum distance (m)</source>
      <translation>近くにボーリングがない低地を推定する距離の上限 (m)</translation>
    </message>
    <message>
      <source>Clear the old ponds of an earlier result</source>
      <translation>前の結果の旧池沼を解除する</translation>
    </message>
    <message>
      <source>A cell is a pond if more than this share of it is (%)</source>
      <translation>旧池沼とする面積割合（これを超えるとき）(%)</translation>
    </message>
    <message>
      <source>A cell is improved if at least this share of it is (%)</source>
      <translation>地盤改良済みとする面積割合（これ以上のとき）(%)</translation>
    </message>
    <message>
      <source>Landform of each cell (JCODE or its name)</source>
      <translation>メッシュの微地形（JCODE または名称）</translation>
    </message>
    <message>
      <source>Ground heights (DEM)</source>
      <translation>地盤標高（DEM）</translation>
    </message>
    <message>
      <source>Valley fills: upland that is still assessed</source>
      <translation>谷埋め盛土（丘陵・台地でも判定する範囲）</translation>
    </message>
    <message>
      <source>Your own table of landforms</source>
      <translation>独自の微地形表</translation>
    </message>
    <message>
      <source>With a DEM, mask ground steeper than (°)</source>
      <translation>DEM で対象外とする傾斜（この角度 ° を超える範囲）</translation>
    </message>
    <message>
      <source>Soil defaults from these lab tests</source>
      <translation>土質試験結果から作る土質定数表</translation>
    </message>
    <message>
      <source>Field of peak acceleration (gal)</source>
      <translation>地表最大加速度 (gal) のフィールド</translation>
    </message>
    <message>
      <source>Funabashi City's workflow</source>
      <translation>船橋市の手順</translation>
    </message>
    <message>
      <source>Interpolates the lowland's groundwater, then assesses the lowland, and plateau cells with a soft surface layer, by JRA 2012 with Kamei's correction and each cell's representative borehole. The city's own table takes the depth weight at the test depth. Its unit weights depend on soil and N, but its report does not list them: give yours with the columns N_from and N_to.</source>
      <translation>低地の地下水位を補間し、低地と、表層に軟弱層がある台地のメッシュを、道路橋示方書 2012 と亀井の補正、代表ボーリングで判定します。市の計算例は、深さの重みを試験深度でとっています。単位体積重量は土質と N 値ごとに設定されていますが報告書に値がないため、N_from・N_to の列を持つ独自の表で指定してください。</translation>
    </message>
    <message>
      <source>Yokohama City's workflow</source>
      <translation>横浜市の手順</translation>
    </message>
    <message>
      <source>Assesses every cell from the SI value under long-duration or ordinary motion with its representative borehole, then forces old ponds to the highest class and improved ground to the lowest.</source>
      <translation>長継続時間または通常の地震動の SI 値と代表ボーリングで全メッシュを判定し、旧池沼を最も高い区分に、地盤改良済みの範囲を最も低い区分に補正します。</translation>
    </message>
    <message>
      <source>Field of the SI value (cm/s)</source>
      <translation>SI 値 (cm/s) のフィールド</translation>
    </message>
    <message>
      <source>JRA 2017 at 250 m, downscaled to 50 m</source>
      <translation>道路橋示方書 2017（250 m → 50 m 細分化）</translation>
    </message>
    <message>
      <source>Assesses 250 m cells by JRA 2017, screening by FC alone and including Pleistocene sand, then gives each 50 m cell the mean of its landform.</source>
      <translation>洪積層の砂も含め、対象層を FC だけで選んで 250 m メッシュを道路橋示方書 2017 で判定し、50 m メッシュに微地形ごとの平均値を与えます。</translation>
    </message>
    <message>
      <source>250 m mesh</source>
      <translation>250 m メッシュ</translation>
    </message>
    <message>
      <source>3-D ground, section and lateral flow</source>
      <translation>3 次元分布・断面図・側方流動</translation>
    </message>
    <message>
      <source>Estimates the liquefied ground on 1 m slices, draws a cross-section, and predicts lateral flow.</source>
      <translation>1 m ごとのスライスで液状化する地盤を推定し、断面図を描き、側方流動を予測します。</translation>
    </message>
    <message>
      <source>By default, it runs on the synthetic sample town. Choose your own layers to run it on them. The plugin's menu gives you a copy to edit in the modeler.</source>
      <translation>開いたままの設定では架空のサンプルの町で動きます。お手元のレイヤを選べばそのデータで実行できます。モデルデザイナーで編集できるコピーは、プラグインのメニューから取り出せます。</translation>
    </message>
  </context>
</TS>
