package contactcsv

import "strings"

// role is what a column holds.
type role uint8

const (
	fullName role = iota
	givenName
	middleName
	familyName
	nickname
	company
	mail
	phone
	group
	profile
	account
	roles
)

// The lists run through English, German, French, Spanish, Italian, Dutch and
// Portuguese. A header may mix them, as Outlook's does.
var (
	outlookMail = keys(`E-mail Address, E-Mail-Adresse, E-Mail 2: Adresse, Adresse de messagerie, Adresse e-mail,
		Dirección de correo electrónico, Dirección del correo electrónico 3, Indirizzo posta elettronica, Indirizzo di posta elettronica,
		E-mailadres, Endereço de email, Endereço de correio electrónico,
		Endereço do correio electrónico 2, Endereço de correio eletrónico`)
	thunderbirdMail = keys(`Primary Email, Secondary Email, Primäre E-Mail-Adresse, Sekundäre E-Mail-Adresse,
		Adresse électronique principale, Adresse électronique secondaire, Dirección de correo electrónico principal,
		Email primaria, Email secondaria`)
)

var columnRoles = byKey(map[role][]string{
	fullName: keys(`Name, Full Name, Display Name, Contact Name, Anzeigename, Nom à afficher, Nom complet, Nombre completo,
		Nombre mostrado, Nome visualizzato, Naam, Weergavenaam, Nome completo`),
	givenName: keys(`First Name, Given Name, Forename, Vorname, Prénom, Nombre, Nome, Voornaam, Primeiro nome, Nome próprio`),
	middleName: keys(`Middle Name, Additional Name, Weitere Vornamen, Zweiter Vorname, Deuxième prénom, Segundo nombre,
		Secondo nome, Middelste naam, Tussenvoegsel, Segundo nome, Outros nomes`),
	familyName: keys(`Last Name, Family Name, Surname, Nachname, Nom, Nom de famille, Apellidos, Apellido, Cognome,
		Achternaam, Sobrenome, Último nome, Apelido`),
	nickname: keys(`Nickname, Spitzname, Surnom, Apodo, Soprannome, Bijnaam`),
	company: keys(`Company, Organization, Organisation, Organization Name, Firma, Société, Organización, Compañía,
		Società, Organizzazione, Bedrijf, Empresa`),
	mail: append(append(keys(`Email, Emails, Mail, Email Addresses, E-mail 1 - Value, Work Email, Home Email, Personal Email,
		Courriel, Correo, Correo electrónico`), outlookMail...), thunderbirdMail...),
	phone: keys(`Phone, Phone Number, Phone Numbers, Telephone, Tel, Mobile, Cell, Phone 1 - Value, Mobile Phone, Mobile Number, Home Phone,
		Business Phone, Work Phone, Other Phone, Primary Phone,
		Telefon, Mobiltelefon, Telefon privat, Telefon geschäftlich, Weiteres Telefon, Haupttelefon,
		Tél. mobile, Téléphone (domicile), Téléphone (bureau), Téléphone (autre), Téléphone principal, Tél. professionnel, Tél. personnel, Portable,
		Teléfono, Teléfono móvil, Particular, Teléfono del trabajo, Otro teléfono,
		Cellulare, Abitazione, Numero cellulare, Telefono casa, Telefono lavoro, Altro telefono, Telefono principale,
		Telefoon, Mobiele telefoon, Telefoon thuis, Telefoon op werk, Andere telefoon, Hoofdtelefoon,
		Telefone, Telefone celular, Telefone residencial, Telefone comercial, Outro telefone, Telefone principal,
		Telemóvel, Telefone da residência, Telefone da empresa`),
	group: keys(`Group, Groups, Category, Categories, Label, Labels, Group Membership, Tags, List name, Gruppe, Kategorien,
		Groupe, Catégories, Grupo, Categorías, Gruppo, Categorie, Groep, Categorieën`),
	profile: keys(`URL`),
	account: keys(`Account address`),
})

func keys(names string) (keys []string) {
	for name := range strings.SplitSeq(names, ",") {
		keys = append(keys, key(strings.TrimSpace(name)))
	}
	return keys
}

func byKey(lists map[role][]string) map[string]role {
	known := map[string]role{}
	for role, keys := range lists {
		for _, key := range keys {
			known[key] = role
		}
	}
	return known
}
